//! Rough measures of what a better repair of the FLUTE tree could achieve.

use rsmt_engine::{Draft, Node, ROOT};
use rsmt_geom::Length;

/// How many of the longest edges are tried for shortcuts.
const PROBED_EDGES: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Estimator {
    /// For each node: the greatest excess below a child, and how much has been slid away above.
    notes: Vec<(Length, Length)>,
}

impl Estimator {
    /// The excess of a tree, summed over its branches, and the wire that it would take to slide
    /// that away. An edge that heads back towards the driver is a detour, and a unit of wire cuts
    /// two units of it for all sinks below.
    pub fn estimate(&mut self, draft: &Draft) -> (Length, Length) {
        let excess = |node: &Node| (node.depth - node.limit).max(0);
        let radius = |node: &Node| node.point.distance(draft.root());
        self.notes.clear();
        self.notes.resize(draft.nodes.len(), (0, 0));
        let mut detours = 0;
        for &id in &draft.order[1..] {
            let node = &draft[id];
            let (greatest, slid) = &mut self.notes[node.parent];
            *greatest = excess(node).max(*greatest);
            let detour = node.length + radius(&draft[node.parent]) - radius(node);
            let cut = (excess(node) - *slid).clamp(0, detour);
            self.notes[id].1 = *slid + cut;
            detours += cut;
        }
        let own =
            draft.nodes.iter().zip(&self.notes).map(|(node, (below, _))| excess(node) - below);
        (own.fold(0, Length::saturating_add), detours / 2)
    }
}

/// The longest edge, and the most wire saved by hanging the subtree below a long edge from another
/// edge: in full, less half the excess that this causes, and less all of it.
pub(super) fn shortcuts(draft: &Draft) -> (Length, [Length; 3]) {
    let mut longest = [(0, ROOT); PROBED_EDGES];
    for (id, node) in draft.iter() {
        let mut entry = (node.length, id);
        for kept in &mut longest {
            (*kept, entry) = if entry.0 > kept.0 { (entry, *kept) } else { (*kept, entry) };
        }
    }
    let mut best = [-longest[0].0; 3];
    for (_, id) in longest.into_iter().filter(|&(length, _)| length > 0) {
        let moved = &draft[id];
        let (before, after) = draft.order.split_at(moved.rank as usize);
        for host in before[1..].iter().chain(&after[moved.size as usize..]).map(|&id| &draft[id]) {
            let fork = moved.point.median(host.point, draft[host.parent].point);
            let wire = moved.point.distance(fork);
            if wire < moved.length {
                let excess = (host.depth - host.point.distance(fork) + wire - moved.limit).max(0);
                for (best, cost) in best.iter_mut().zip([0, excess / 2, excess]) {
                    *best = (*best).max(moved.length - wire - cost);
                }
            }
        }
    }
    (longest[0].0, best)
}
