//! The connectors C(A), which reach every breakpoint at its Manhattan distance.

use rsmt_engine::{Draft, ROOT, ids};
use rsmt_geom::{Length, NodeId};
use salt_rs::Arborescence;

/// Pairwise merging lists all pairs, so a larger star gets the arborescence instead.
const MOST_PAIRWISE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connector {
    /// SALT's rectilinear Steiner arborescence.
    Arborescence,
    /// Merges shortest root paths two at a time, in the order of Kruskal's spanning tree.
    Pairwise,
}

#[derive(Debug, Default)]
pub(crate) struct Connectors {
    arborescence: Arborescence,
    /// For each child that the root had at first, the child that now carries it.
    tops: Vec<NodeId>,
    pairs: Vec<(Length, usize, usize)>,
}

impl Connectors {
    /// Replaces the root's edges to its children by a connector.
    pub fn connect(&mut self, draft: &mut Draft, connector: Connector) {
        self.tops.clear();
        self.tops.extend(ids(1..draft.nodes.len()).filter(|&node| draft[node].parent == ROOT));
        if connector == Connector::Arborescence || self.tops.len() > MOST_PAIRWISE {
            return self.arborescence.replace_star(draft);
        }
        self.pairs.clear();
        for (i, &a) in self.tops.iter().enumerate() {
            let before = self.tops[..i].iter().enumerate();
            self.pairs
                .extend(before.map(|(j, &b)| (draft[a].point.distance(draft[b].point), i, j)));
        }
        self.pairs.sort_unstable();
        let root = draft.root();
        for &(_, i, j) in &self.pairs {
            let (a, b) = (self.tops[i], self.tops[j]);
            if a != b && root.median(draft[a].point, draft[b].point) != root {
                let merged = Arborescence::merge(draft, a, b);
                self.tops
                    .iter_mut()
                    .filter(|top| [a, b].contains(top))
                    .for_each(|top| *top = merged);
            }
        }
        draft.settle();
    }
}
