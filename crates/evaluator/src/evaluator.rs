use rsmt_geom::{Net, Point};

use crate::shape::Shape;
use crate::wires::Wires;
use crate::{Blockages, Evaluation, Fault};

/// Checks and measures trees. It owns its scratch space: make one per thread and reuse it.
///
/// A tree is given as its nodes, each a place and a parent: the net's pins first, then the Steiner
/// points. Only node 0 has no parent. The work is O(n log n) for n nodes.
#[derive(Debug, Default)]
pub struct Evaluator {
    pub(crate) shape: Shape,
    pub(crate) wires: Wires,
    pub(crate) delays: Vec<f64>,
}

impl Evaluator {
    /// An evaluator with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks that `nodes` are one tree with the pins of `net`, and that it keeps every budget.
    pub fn evaluate<'a, P: Into<Point>>(
        &'a mut self,
        net: &'a Net,
        nodes: impl IntoIterator<Item = (P, Option<usize>)>,
    ) -> Result<Evaluation<'a>, Fault> {
        let evaluation = self.measure(net, nodes)?;
        let fault = evaluation.over_budget().next();
        fault.map_or(Ok(evaluation), Err)
    }

    /// As [`evaluate`](Self::evaluate), among obstacles: see [`Evaluation::crossing`] and
    /// [`Evaluation::over_budget_around`].
    pub fn evaluate_around<'a, P: Into<Point>>(
        &'a mut self,
        net: &'a Net,
        nodes: impl IntoIterator<Item = (P, Option<usize>)>,
        blockages: &Blockages,
    ) -> Result<Evaluation<'a>, Fault> {
        let evaluation = self.measure(net, nodes)?;
        let over_budget = || evaluation.over_budget_around(blockages).into_iter().next();
        let fault = evaluation.crossing(blockages).or_else(over_budget);
        fault.map_or(Ok(evaluation), Err)
    }

    /// As [`evaluate`](Self::evaluate), but leaves budgets to [`Evaluation::over_budget`].
    pub fn measure<'a, P: Into<Point>>(
        &'a mut self,
        net: &'a Net,
        nodes: impl IntoIterator<Item = (P, Option<usize>)>,
    ) -> Result<Evaluation<'a>, Fault> {
        let nodes = nodes.into_iter().map(|(point, parent)| (point.into(), parent));
        self.shape.load(net.pins(), nodes)?;
        Ok(Evaluation::new(net, self))
    }
}
