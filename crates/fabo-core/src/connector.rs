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
    /// A distance above two places in `tops`.
    pairs: Vec<Length>,
    /// For the last star, both connectors give the same tree.
    pub agree: bool,
}

impl Connectors {
    /// Replaces the root's edges to its children by a connector. `draft` is left unsettled.
    pub fn connect(&mut self, draft: &mut Draft, connector: Connector) {
        self.tops.clear();
        self.tops.extend(ids(1..draft.nodes.len()).filter(|&node| draft[node].parent == ROOT));
        self.agree = self.tops.len() <= 2 || self.tops.len() > MOST_PAIRWISE;
        if connector == Connector::Arborescence || self.tops.len() > MOST_PAIRWISE {
            return self.arborescence.merge_star(draft);
        }
        let root = draft.root();
        self.pairs.clear();
        for (i, &a) in self.tops.iter().enumerate() {
            for (j, &b) in self.tops[..i].iter().enumerate() {
                let (a, b) = (draft[a].point, draft[b].point);
                // Paths that part at the root will never merge.
                if root.median(a, b) != root {
                    self.pairs.push(a.distance(b) << 16 | (i << 8 | j) as Length);
                }
            }
        }
        self.pairs.sort_unstable();
        for pair in &self.pairs {
            let [j, i, ..] = pair.to_le_bytes();
            let (a, b) = (self.tops[usize::from(i)], self.tops[usize::from(j)]);
            if a != b && root.median(draft[a].point, draft[b].point) != root {
                let merged = Arborescence::merge(draft, a, b);
                self.tops
                    .iter_mut()
                    .filter(|top| [a, b].contains(top))
                    .for_each(|top| *top = merged);
            }
        }
    }
}
