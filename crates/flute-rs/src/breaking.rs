//! Net breaking: cuts a net until its pieces fit the table.
//!
//! The search only adds up lengths. Trees are drawn once, for the pieces of the winning cuts.

use std::hint::black_box;

use rsmt_engine::vector::accelerated;
use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::cuts::{Layout, MOST_PINS, Part};
use crate::table::{Choice, Class, Grid};
use crate::topology::{NONE, Topology};

/// A part that fits the table.
#[derive(Clone, Debug, Default)]
struct Piece {
    grid: Grid,
    key: usize,
    class: Class,
    before: u32,
}

/// A list of pieces. Plans that were tried share the pieces that they began with.
#[derive(Clone, Copy, Debug)]
struct Plan {
    last: u32,
    /// The corners of its diagonal cuts are named downwards from here.
    corner_name: u32,
    /// What the halves of those cuts count twice.
    overlap: Length,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Breaker {
    layout: Layout,
    pieces: Vec<Piece>,
    piece_count: usize,
    /// For the pieces looked up so far, the tree, and the length of all the list up to there.
    choices: Vec<(Choice, Length)>,
    /// Stacks that all levels of the recursion share.
    cuts: Vec<[Part; 2]>,
    trials: Vec<Plan>,
}

impl Breaker {
    /// Builds a tree over 10 to [`MOST_PINS`] sorted `points` from the best of `tries` cuts, and
    /// lists in `seams` the Steiner points at which pieces were joined.
    pub fn build(
        &mut self,
        points: &[Point],
        tries: usize,
        tree: &mut Topology,
        seams: &mut Vec<u32>,
    ) {
        let whole = accelerated(
            #[inline(always)]
            || self.layout.load(points),
        );
        self.piece_count = 0;
        self.choices.clear();
        let plan = self.solve(whole, tries, Plan { last: NONE, corner_name: NONE - 1, overlap: 0 });
        self.look_up();
        accelerated(
            #[inline(always)]
            || self.assemble(plan.last, points, tree, seams),
        );
    }

    /// Extends `plan` by the pieces of `part`.
    fn solve(&mut self, part: Part, tries: usize, mut plan: Plan) -> Plan {
        if part.len <= EXACT_PINS {
            return accelerated(
                #[inline(always)]
                || self.add_piece(part, plan),
            );
        }
        let (first_cut, first_trial) = (self.cuts.len(), self.trials.len());
        let diagonal = accelerated(
            #[inline(always)]
            || {
                let diagonal = self.layout.survey(part, plan.corner_name);
                if diagonal.is_none() {
                    self.layout.best_cuts(part, tries, &mut self.cuts);
                }
                diagonal
            },
        );
        if let Some(diagonal) = diagonal {
            plan.corner_name -= 1;
            plan.overlap += diagonal.overlap;
            for (half, mut corner) in diagonal.halves {
                self.layout.exchange(&mut corner);
                plan = self.solve(half, tries, plan);
                self.layout.exchange(&mut corner);
            }
            return plan;
        }

        for cut in first_cut..self.cuts.len() {
            let ([low, high], tries) = (self.cuts[cut], (tries / 2).max(1));
            let begun = self.solve(low, tries, plan);
            let trial = self.solve(high, tries, begun);
            self.trials.push(trial);
        }
        let mut best = self.trials[first_trial];
        if self.trials.len() > first_trial + 1 {
            self.look_up();
            let length = |plan: &Plan| self.choices[plan.last as usize].1 - plan.overlap;
            best = self.trials[first_trial..].iter().copied().min_by_key(length).unwrap_or(best);
        }
        self.cuts.truncate(first_cut);
        self.trials.truncate(first_trial);
        best
    }

    #[inline(always)]
    fn add_piece(&mut self, part: Part, plan: Plan) -> Plan {
        // Pieces are written over those of earlier nets, which saves clearing and moving them.
        if self.piece_count == self.pieces.len() {
            self.pieces.resize(2 * self.piece_count + 16, Piece::default());
        }
        let piece = &mut self.pieces[self.piece_count];
        self.layout.write_grid(part, &mut piece.grid);
        (piece.key, piece.before) = (piece.grid.key(), plan.last);
        self.piece_count += 1;
        Plan { last: self.piece_count as u32 - 1, ..plan }
    }

    /// Chooses a tree for the pieces that have none yet.
    fn look_up(&mut self) {
        let pieces = &mut self.pieces[self.choices.len()..self.piece_count];
        // Touching all their vectors first lets the waits for memory overlap.
        for piece in pieces.iter_mut() {
            piece.class = piece.grid.class(piece.key);
            black_box(piece.class.blocks[0][0]);
        }
        accelerated(
            #[inline(always)]
            || {
                for Piece { grid, class, before, .. } in pieces {
                    let choice = grid.choose_from(class);
                    let so_far = self.choices.get(*before as usize).map_or(0, |earlier| earlier.1);
                    self.choices.push((choice, so_far + choice.length));
                }
            },
        );
    }

    #[inline(always)]
    fn assemble(&self, mut last: u32, points: &[Point], tree: &mut Topology, seams: &mut Vec<u32>) {
        let mut next = last as usize;
        while let Some(piece) = self.pieces.get(next) {
            // Likewise for their trees.
            black_box(piece.grid.stored(self.choices[next].0)[0]);
            next = piece.before as usize;
        }
        tree.reset(points);
        // Where each pin, and from the far end each corner, hangs so far.
        const SITES: usize = 2 * (MOST_PINS + 1);
        let mut hooks = [NONE; SITES];
        while let Some(Piece { grid, before, .. }) = self.pieces.get(last as usize) {
            let placed = tree.append(grid, self.choices[last as usize].0);
            last = *before;
            for (&site, hook) in grid.names[..grid.pins].iter().zip(placed) {
                let earlier = std::mem::replace(&mut hooks[site as usize % SITES], hook);
                if earlier == NONE {
                    continue;
                }
                if let Some(pin) = points.get(site as usize) {
                    // Forking at the median drops the wire that the two pieces would share.
                    let at = pin.median(tree.at(earlier), tree.at(hook));
                    let seam = tree.push(at, [earlier, hook, site]);
                    tree.relink(earlier, site, seam);
                    tree.relink(hook, site, seam);
                    hooks[site as usize % SITES] = seam;
                    seams.push(seam);
                } else {
                    tree.relink(earlier, site, hook);
                    tree.relink(hook, site, earlier);
                }
            }
        }
        for (leaf, hook) in tree.nodes[..points.len()].iter_mut().zip(hooks) {
            leaf.next[0] = hook;
        }
    }
}
