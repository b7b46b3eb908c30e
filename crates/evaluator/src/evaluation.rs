use rsmt_geom::{Length, Net};

use crate::shape::manhattan;
use crate::{DelayModel, Evaluator, Fault};

/// The measures of one tree whose structure and pins are sound.
#[derive(Debug)]
pub struct Evaluation<'a> {
    net: &'a Net,
    evaluator: &'a mut Evaluator,
    wirelength: Length,
}

impl<'a> Evaluation<'a> {
    pub(crate) fn new(net: &'a Net, evaluator: &'a mut Evaluator) -> Self {
        let Evaluator { shape, wires, .. } = &mut *evaluator;
        let wirelength = wires.union_length((1..shape.points.len()).map(|node| shape.edge(node)));
        Self { net, evaluator, wirelength }
    }

    /// A [`Fault::OverBudget`] for each sink whose path is too long.
    pub fn over_budget(&self) -> impl Iterator<Item = Fault> + '_ {
        let sinks = self.path_lengths().iter().zip(self.net.budgets()).enumerate();
        sinks
            .filter(|(_, (path, budget))| path > budget)
            .map(|(pin, (&path, &budget))| Fault::OverBudget { pin, path, budget })
    }

    /// The sum of the edges' Manhattan lengths.
    pub fn edge_length(&self) -> Length {
        self.evaluator.shape.edges.iter().sum()
    }

    /// The edge length, with wire that axis-parallel edges share counted once.
    pub fn wirelength(&self) -> Length {
        self.wirelength
    }

    /// The length of the path from the driver to each node.
    pub fn path_lengths(&self) -> &[Length] {
        &self.evaluator.shape.paths
    }

    /// For each node, how many sinks' paths use its edge to its parent. The root has all sinks.
    pub fn loads(&self) -> Vec<usize> {
        let shape = &self.evaluator.shape;
        let mut loads = vec![0; shape.points.len()];
        loads[1..self.net.pins().len()].fill(1);
        for &node in &shape.upwards {
            loads[shape.parents[node]] += loads[node];
        }
        loads
    }

    /// The shallowness α: the largest ratio of a sink's path to its Manhattan distance.
    ///
    /// A sink on the driver has stretch 1.
    pub fn alpha(&self) -> f64 {
        let sinks = self.net.pins().iter().zip(self.path_lengths());
        let stretches = sinks.map(|(&pin, &path)| (path, manhattan(self.net.driver(), pin)));
        stretches.map(|(path, distance)| ratio(path as f64, distance as f64)).fold(1.0, f64::max)
    }

    /// The lightness β: the wirelength over that of the net's FLUTE tree, or 1 if that is 0.
    pub fn beta(&self, flute_length: Length) -> f64 {
        ratio(self.wirelength as f64, flute_length as f64)
    }

    /// The normalized delay γ: the largest Elmore delay of a sink over the largest lower bound,
    /// or 1 if that is 0.
    ///
    /// `capacitances` are in farads and in the pins' order. Pins beyond its end have none.
    pub fn gamma(&mut self, model: &DelayModel, capacitances: &[f64], flute_length: Length) -> f64 {
        let Evaluator { shape, delays, .. } = &mut *self.evaluator;
        let pins = self.net.pins();
        let delay = model.worst_delay(shape, pins.len(), capacitances, delays);
        ratio(delay, model.worst_bound(pins, capacitances, flute_length))
    }

    /// The shared-trunk fraction: the share of the wirelength on edges that at least `rho` (0 to 1)
    /// of the sinks' paths use. It is 1 for a tree of length 0.
    pub fn trunk_fraction(&mut self, rho: f64) -> f64 {
        let loads = self.loads();
        // Dividing rounds 7/25 as the literal 0.28 is rounded, whereas 0.28 × 25 exceeds 7.
        let shared = |&node: &usize| ratio(loads[node] as f64, loads[0] as f64) >= rho;
        let Evaluator { shape, wires, .. } = &mut *self.evaluator;
        let trunk = (1..loads.len()).filter(shared).map(|node| shape.edge(node));
        ratio(wires.union_length(trunk) as f64, self.wirelength as f64)
    }
}

fn ratio(value: f64, reference: f64) -> f64 {
    if reference == 0.0 { 1.0 } else { value / reference }
}
