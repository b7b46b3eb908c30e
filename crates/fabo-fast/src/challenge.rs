use fabo_evaluator::{Evaluation, Evaluator};
use rsmt_geom::{Net, Router, Tree};

/// The slower router, whose tree replaces SALT's only if it is valid and shorter.
#[derive(Debug)]
pub struct Challenger<R> {
    router: R,
    evaluator: Evaluator,
    tree: Tree,
}

impl<R: Router> Challenger<R> {
    /// Any router will do, even one that ignores budgets.
    pub fn new(router: R) -> Self {
        Self { router, evaluator: Evaluator::new(), tree: Tree::default() }
    }

    /// A better tree than `incumbent`, and the share of the wirelength that it saves.
    pub fn challenge(&mut self, net: &Net, incumbent: &Tree) -> Option<(&Tree, f64)> {
        self.router.route_into(net, &mut self.tree);
        if self.tree.edge_length() > incumbent.edge_length() {
            return None;
        }
        let lengths = |tree: Evaluation<'_>| (tree.wirelength(), tree.edge_length());
        let new = self.evaluator.evaluate(net, self.tree.nodes()).map(lengths).ok()?;
        let old = self.evaluator.measure(net, incumbent.nodes()).map(lengths).ok()?;
        (new < old).then(|| (&self.tree, (old.0 - new.0) as f64 / old.0 as f64))
    }
}
