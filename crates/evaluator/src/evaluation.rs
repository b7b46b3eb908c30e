use rsmt_geom::{Length, Net};

use crate::shape::manhattan;
use crate::{Blockages, DelayModel, Evaluator, Fault};

const PICOSECONDS_PER_SECOND: f64 = 1e12;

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

    /// The first edge that is slanted, or that passes through an obstacle other than on a pin's stub.
    pub fn crossing(&self, blockages: &Blockages) -> Option<Fault> {
        blockages.crossing(self.net.pins(), &self.evaluator.shape)
    }

    /// As [`over_budget`](Self::over_budget), with each budget [taken at](Net::budget_at) the sink's
    /// shortest distance around the obstacles.
    pub fn over_budget_around(&self, blockages: &Blockages) -> Vec<Fault> {
        // Obstacles only raise a budget, so most trees need no distances.
        let paths = self.path_lengths();
        let doubtful: Vec<usize> = self.over_budget().map(|fault| fault.node()).collect();
        let sinks = doubtful.iter().map(|&pin| (self.net.pins()[pin], paths[pin]));
        let distances = blockages.distances(self.net.driver(), sinks);
        let check = |(pin, distance): (usize, Length)| {
            let (path, budget) = (paths[pin], self.net.budget_at(pin, distance));
            (path > budget).then_some(Fault::OverBudget { pin, path, budget })
        };
        doubtful.into_iter().zip(distances).filter_map(check).collect()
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

    /// Each pin's Elmore delay in picoseconds, the driver's resistance included.
    ///
    /// `capacitances` are in farads and in the pins' order. Pins beyond its end have none. The
    /// driver's own loads the driver.
    pub fn delays_ps(&mut self, model: &DelayModel, capacitances: &[f64]) -> &[f64] {
        let delays = self.delays(model, capacitances);
        delays.iter_mut().for_each(|delay| *delay *= PICOSECONDS_PER_SECOND);
        delays
    }

    /// The largest of the sinks' [delays](Self::delays_ps), or 0 if there is no sink.
    pub fn worst_delay_ps(&mut self, model: &DelayModel, capacitances: &[f64]) -> f64 {
        worst(self.delays(model, capacitances)).0 * PICOSECONDS_PER_SECOND
    }

    fn delays(&mut self, model: &DelayModel, capacitances: &[f64]) -> &mut [f64] {
        let Evaluator { shape, delays, .. } = &mut *self.evaluator;
        model.delays(shape, self.net.pins().len(), capacitances, delays)
    }

    /// The normalized delay γ: the largest Elmore delay of a sink over the largest lower bound,
    /// or 1 if that is 0.
    ///
    /// `capacitances` are as for [`delays_ps`](Self::delays_ps).
    pub fn gamma(&mut self, model: &DelayModel, capacitances: &[f64], flute_length: Length) -> f64 {
        self.worst_delay(model, capacitances, flute_length).0
    }

    /// γ, the worst delay in picoseconds, and the first sink that has it (0 if there is none), from
    /// one pass. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn worst_delay(
        &mut self,
        model: &DelayModel,
        capacitances: &[f64],
        flute_length: Length,
    ) -> (f64, f64, usize) {
        let bound = model.worst_bound(self.net.pins(), capacitances, flute_length);
        let (seconds, sink) = worst(self.delays(model, capacitances));
        (ratio(seconds, bound), seconds * PICOSECONDS_PER_SECOND, sink)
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

fn worst(delays: &[f64]) -> (f64, usize) {
    let first = (0.0, usize::from(delays.len() > 1));
    let sinks = delays.iter().copied().zip(0..).skip(1);
    sinks.fold(first, |worst, sink| if sink.0 > worst.0 { sink } else { worst })
}

fn ratio(value: f64, reference: f64) -> f64 {
    if reference == 0.0 { 1.0 } else { value / reference }
}
