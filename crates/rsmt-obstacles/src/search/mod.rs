//! Improves a valid tree by ruin and recreate, on the graph. Every tree that it accepts is valid.

mod maze;
mod shortcuts;
mod trial;

use rsmt_engine::{Draft, Objective, Random};
use rsmt_geom::{Length, NodeId, Point, Rect};

use crate::flood::FAR;
use crate::graph::Graph;
use crate::index::gap;
use maze::is_in_line;
use maze::{FULL_HASTE, Wish};
use shortcuts::Shortcuts;
use trial::Trial;

/// At first a move may lose this share of the wire per terminal. It falls to nothing.
const HEAT: f64 = 0.08;
/// The most key paths that one move takes out.
const MOST_CUTS: u32 = 5;
/// Most moves join their pieces near the cuts. One in so many looks at the whole window.
const FAR_ONE_IN: u32 = 12;

#[derive(Debug, Default)]
pub(crate) struct Search {
    pub random: Random,
    /// Where the moves are made.
    pub spots: Vec<Point>,
    current: Draft,
    trial: Trial,
    shortcuts: Shortcuts,
    /// The key paths: each one's distance from the spot, and its lower end.
    paths: Vec<(Length, NodeId)>,
}

impl Search {
    /// Lowers the cost of `best` by so many `trials`, or until it is down to `floor`.
    pub fn run(
        &mut self,
        graph: &Graph,
        objective: &Objective,
        best: &mut Draft,
        trials: usize,
        floor: Length,
    ) {
        if trials == 0 {
            return;
        }
        self.current.copy_from(best);
        let mut least = objective.cost(best);
        let mut cost = least.value();
        let free = best.nodes.iter().filter(|node| !node.frozen).map(|node| node.length);
        let scale = free.sum::<Length>() as f64 / best.terminals as f64 * HEAT;
        for left in (0..trials).rev() {
            if least.value() <= floor as f64 {
                break;
            }
            let allowed = cost + scale * self.random.fraction() * left as f64 / trials as f64;
            if self.attempt(graph, objective, allowed as Length).is_none() {
                continue;
            }
            let candidate = &mut self.trial.draft;
            tidy(candidate);
            let new = objective.cost(candidate);
            if new.value() <= allowed && candidate.is_feasible() {
                cost = new.value();
                std::mem::swap(&mut self.current, candidate);
                if new < least {
                    least = new;
                    best.copy_from(&self.current);
                }
            }
        }
    }

    /// Replaces key paths of `tree` by shorter wires anywhere in it.
    pub fn exchange(&mut self, graph: &Graph, objective: &Objective, tree: &mut Draft) {
        self.shortcuts.find(graph, tree);
        for &(at, link) in &self.shortcuts.found {
            let is_foot =
                |&id: &NodeId| tree[id].point == at && tree[id].length > 0 && !tree[id].frozen;
            let Some(foot) = tree.order.iter().copied().find(is_foot) else { continue };
            self.trial.ruin(tree, [foot].into_iter());
            let longest = tree.length - self.trial.draft.length - 1;
            let wish = Wish { longest, haste: 0, lure: at, keeps_clear: true };
            if let [top] = self.trial.loose[..]
                && self.trial.join(graph, tree, top, (link, 0), wish)
            {
                tidy(&mut self.trial.draft);
                objective.accept(tree, &mut self.trial.draft);
            }
        }
    }

    /// Makes the trial a neighbour of the current tree, with no more wire than `allowed`.
    fn attempt(&mut self, graph: &Graph, objective: &Objective, allowed: Length) -> Option<()> {
        let spot = self.spots[self.random.below(self.spots.len() as u32) as usize];
        let cuts = self.choose(Rect::new(spot, spot));
        let Self { random, current, trial, paths, .. } = self;
        trial.ruin(current, paths[..cuts].iter().map(|&(_, foot)| foot));
        let ruined = current.length - trial.draft.length;
        let radius = if cuts == 1 || random.below(FAR_ONE_IN) == 0 { FAR } else { ruined };
        // Delay may be worth much wire, but a local move seldom needs that.
        let allowed =
            if radius == FAR { allowed } else { allowed.min(current.length + ruined / 2) };
        let keeps_clear = matches!(objective, Objective::Delay(_));
        while !trial.loose.is_empty() {
            let mut pick = |count: usize| random.below(count as u32) as usize;
            let top = trial.loose.remove(pick(trial.loose.len()));
            let lure = match trial.loose.len() {
                0 => current.nodes[pick(current.nodes.len())].point,
                count => current[trial.loose[pick(count)]].point,
            };
            // A quarter of the wires see only length, and a quarter only the way from the driver.
            let haste = if keeps_clear {
                pick(2 * FULL_HASTE as usize) as Length - FULL_HASTE / 2
            } else {
                0
            };
            let longest = allowed.min(FAR) - trial.draft.length;
            let wish = Wish { longest, haste: haste.clamp(0, FULL_HASTE), lure, keeps_clear };
            trial.join(graph, current, top, (Rect::new(spot, spot), radius), wish).then_some(())?;
        }
        Some(())
    }

    /// Puts a few of the key paths near `spot` first, and says how many.
    fn choose(&mut self, spot: Rect) -> usize {
        let tree = &self.current;
        self.paths.clear();
        // A path's bends come right before its lower end.
        let mut nearest = FAR;
        for &id in tree.order.iter().filter(|&&id| !tree[id].frozen && tree[id].length > 0) {
            nearest =
                nearest.min(gap(spot, Rect::new(tree[id].point, tree[tree[id].parent].point)));
            if only_child(tree, id).is_none() {
                self.paths.push((std::mem::replace(&mut nearest, FAR), id));
            }
        }
        let cuts = 1 + self.random.below(MOST_CUTS) as usize;
        let pool = (cuts + 1).min(self.paths.len());
        if pool < self.paths.len() {
            self.paths.select_nth_unstable(pool);
        }
        self.paths[..pool].sort_unstable();
        let cuts = cuts.min(pool);
        for cut in 0..cuts {
            self.paths.swap(cut, cut + self.random.below((pool - cut) as u32) as usize);
        }
        cuts
    }
}

/// The child of `id`, if that is a Steiner point with no other.
fn only_child(draft: &Draft, id: NodeId) -> Option<NodeId> {
    let child = draft.order[(!draft.is_terminal(id)).then(|| draft[id].rank as usize + 1)?];
    (draft[child].size + 1 == draft[id].size).then_some(child)
}

/// Settles `draft`, and drops the Steiner points at which its wire neither turns nor branches.
pub(crate) fn tidy(draft: &mut Draft) {
    draft.settle();
    let mut is_settled = true;
    for rank in 1..draft.order.len() {
        let id = draft.order[rank];
        let parent = draft[id].parent;
        if let Some(child) = only_child(draft, id)
            && is_in_line(draft[parent].point, draft[child].point)
        {
            draft[child].parent = parent;
            is_settled = false;
        }
    }
    if !is_settled {
        draft.settle();
    }
}
