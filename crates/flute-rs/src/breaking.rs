//! Net breaking: cuts a net until its pieces fit the table.
//!
//! The search only adds up lengths. Trees are drawn once, for the pieces of the winning cuts.

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::cuts::{Cut, MOST_PINS, Part, Sites};
use crate::table::{Choice, Grid};
use crate::topology::{NONE, Topology};

#[derive(Clone, Debug, Default)]
pub(crate) struct Breaker {
    sites: Sites,
    /// How many of the sites are in use: the pins, then the corners of diagonal cuts.
    site_count: usize,
    pieces: Vec<(Grid, Choice)>,
    /// The cuts yet to be tried, for every level of the recursion.
    cuts: Vec<Cut>,
}

impl Breaker {
    /// Builds a tree over 10 to [`MOST_PINS`] sorted `points`, and lists in `seams` the Steiner
    /// points at which pieces were joined.
    pub fn build(
        &mut self,
        points: &[Point],
        accuracy: usize,
        tree: &mut Topology,
        seams: &mut Vec<u32>,
    ) {
        let whole = self.sites.load(points);
        self.site_count = points.len();
        self.pieces.clear();
        self.solve(&whole, accuracy);
        self.assemble(points, tree, seams);
    }

    /// Appends the pieces of `part`, and gives their summed length.
    fn solve(&mut self, part: &Part, accuracy: usize) -> Length {
        if part.len() <= EXACT_PINS {
            let grid = self.sites.grid(part);
            let choice = grid.choose();
            self.pieces.push((grid, choice));
            return choice.length;
        }
        let ranks = self.sites.ranks(part);
        if let Some(halves) = self.sites.split_diagonally(part, &ranks, self.site_count as u8) {
            self.site_count += 1;
            return self.solve(&halves[0], accuracy) + self.solve(&halves[1], accuracy);
        }

        let (first_cut, first_piece, first_site) =
            (self.cuts.len(), self.pieces.len(), self.site_count);
        self.sites.best_cuts(part, &ranks, accuracy, &mut self.cuts);
        let (mut shortest, mut kept_sites) = (Length::MAX, first_site);
        for cut in first_cut..self.cuts.len() {
            let (trial, halves) = (self.pieces.len(), part.split(&ranks, self.cuts[cut]));
            self.site_count = first_site;
            let accuracy = (accuracy / 2).max(1);
            let length = self.solve(&halves[0], accuracy) + self.solve(&halves[1], accuracy);
            if length < shortest {
                (shortest, kept_sites) = (length, self.site_count);
                self.pieces.drain(first_piece..trial);
            } else {
                self.pieces.truncate(trial);
            }
        }
        self.cuts.truncate(first_cut);
        self.site_count = kept_sites;
        shortest
    }

    fn assemble(&self, points: &[Point], tree: &mut Topology, seams: &mut Vec<u32>) {
        tree.reset(points);
        // A corner is no node, so it goes by a name that no node has until its two pieces meet.
        let alias = |site: u32| if site < points.len() as u32 { site } else { NONE - site };
        let mut hooks = [NONE; 2 * MOST_PINS];
        for (grid, choice) in &self.pieces {
            let placed = tree.append(&Grid { names: grid.names.map(alias), ..*grid }, *choice);
            for (&site, hook) in grid.names[..grid.pins].iter().zip(placed) {
                let earlier = std::mem::replace(&mut hooks[site as usize], hook);
                if earlier == NONE {
                    continue;
                }
                if let Some(pin) = points.get(site as usize) {
                    // Forking at the median drops the wire that the two pieces would share.
                    let at = pin.median(tree.at(earlier), tree.at(hook));
                    let seam = tree.push(at, [earlier, hook, site]);
                    tree.relink(earlier, site, seam);
                    tree.relink(hook, site, seam);
                    hooks[site as usize] = seam;
                    seams.push(seam);
                } else {
                    tree.relink(earlier, alias(site), hook);
                    tree.relink(hook, alias(site), earlier);
                }
            }
        }
        for (leaf, hook) in tree.nodes[..points.len()].iter_mut().zip(hooks) {
            leaf.next[0] = hook;
        }
    }
}
