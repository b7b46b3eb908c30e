//! Mending broken budgets, and the descent to a local optimum.

use super::{Search, work};
use crate::topology::{Id, NodeSet};

/// Mending gives up after this many pulls.
const MOST_PULLS: usize = 16;

impl Search {
    /// Shortens the path with most excess by its cheapest pull, until every budget is kept. It
    /// leaves the run of `barred` alone, and gives up where the tree would double its length.
    pub(super) fn mend(&mut self, barred: Id) -> bool {
        let most = 2 * i64::from(self.best.length);
        for _ in 0..MOST_PULLS {
            let tree = &mut self.tree;
            let excess = -tree.slack(0);
            if excess <= 0 {
                return true;
            }
            self.work -= work::PULL;
            let (mut sink, mut path) = (0, NodeSet::default());
            while let Some(child) = tree.tightest_child(sink) {
                path.insert(child);
                sink = child;
            }
            let Some(pull) = tree.cheapest_pull(sink, barred) else { break };
            let distance = (excess + 1) / 2;
            if i64::from(tree.length) + i64::from(pull.rate.max(0)) * i64::from(distance) > most {
                break;
            }
            tree.slide(pull, &path, distance, &mut self.run);
        }
        false
    }

    /// Slides and regrafts around the touched edges while that gains, or until the length is
    /// `stop`. It never regrafts `held`.
    pub(super) fn descend(&mut self, held: Id, stop: Option<i32>) {
        self.slide_all();
        while stop != Some(self.tree.length)
            && let Some(node) = self.tree.touched.next()
        {
            if self.regraft_nearer(node, held) || self.tree.edge[node] == 0 {
                continue;
            }
            self.work -= work::SCAN;
            if self.tree.keenest_node(node).is_some_and(|other| self.regraft_nearer(other, held)) {
                self.tree.touched.insert(node);
            }
        }
    }

    fn regraft_nearer(&mut self, node: Id, held: Id) -> bool {
        if node == held || !self.tree.is_movable(node) {
            return false;
        }
        let scion = self.tree.scion(node);
        if scion.gain == 0 {
            return false;
        }
        self.work -= work::SCAN;
        let Some(target) = self.tree.nearer_edge(&scion) else { return false };
        self.work -= work::REGRAFT;
        self.tree.regraft(&scion, target);
        self.slide_all();
        true
    }

    fn slide_all(&mut self) {
        let Self { tree, run, work: left, .. } = self;
        while { tree.loose }
            .any(|top| tree.gainful_slides(top).any(|slide| tree.slide_within_budgets(slide, run)))
        {
            *left -= work::SLIDE;
        }
    }
}
