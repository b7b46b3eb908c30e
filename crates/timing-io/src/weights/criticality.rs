//! How much the total negative slack grows with each sink's delay.
//!
//! Exactly, that is the number of failing endpoints whose worst path passes the sink. But a path
//! that is nearly the worst takes over as soon as that one is mended, so both "failing" and "worst"
//! are softened.

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use petgraph::visit::{DfsPostOrder, Walker};

use super::Netlist;

/// Slacks that differ by this part of a typical net's delay count as about equal: other wire can
/// change a path by about so much.
const SOFTNESS: f64 = 0.4;

/// A sink that carries less than this part of one endpoint gets no weight, which saves time.
const LEAST_FLOW: f64 = 1e-3;

/// Where paths cannot be followed, each is taken to pass this many sinks.
const SINKS_PER_PATH: f64 = 10.0;

/// There a net is taken for a clock if it is this much worse than the worst but one in so many.
const CLOCK_EXCESS: f64 = 1.5;
const OUTLIERS: usize = 20;

/// What one round of slacks says.
pub(super) struct Criticality {
    /// For each pin, the picoseconds of total negative slack that one picosecond of its delay causes.
    pub pins: Vec<f64>,
    /// How many endpoints fail.
    pub failures: f64,
}

impl Netlist {
    /// Each round has a slack for each pin, which is infinite where none is known. `stage` is the
    /// delay of a typical net.
    pub(super) fn criticalities(&self, mut rounds: Vec<Vec<f64>>, stage: f64) -> Vec<Criticality> {
        if !self.has_cells {
            return rounds.iter().map(|slacks| self.by_slack_alone(slacks)).collect();
        }
        let order = self.backwards();
        rounds.iter_mut().for_each(|slacks| self.complete(&order, slacks));
        rounds.iter().map(|slacks| self.by_paths(&order, slacks, SOFTNESS * stage)).collect()
    }

    /// All pins, each after those that it leads to, except where that would close a loop.
    fn backwards(&self) -> Vec<NodeIndex> {
        let mut order = Vec::with_capacity(self.graph.node_count());
        let mut search = DfsPostOrder::empty(&self.graph);
        for start in self.graph.node_indices() {
            search.move_to(start);
            order.extend((&mut search).iter(&self.graph));
        }
        order
    }

    /// Forgets the slacks of clocks, which are those of no path of data. A driver or the inside of
    /// a cell that has none gets the worst of those that it leads to.
    fn complete(&self, order: &[NodeIndex], slacks: &mut [f64]) {
        for &node in order {
            let pin = self.graph[node];
            if pin.is_clock {
                slacks[node.index()] = f64::INFINITY;
            } else if !pin.is_sink && slacks[node.index()].is_infinite() {
                let later = self.graph.neighbors(node).map(|next| slacks[next.index()]);
                slacks[node.index()] = later.fold(f64::INFINITY, f64::min);
            }
        }
    }

    /// A path ends at a check, and where the cells or the slacks say no more: at a port, for one.
    fn is_endpoint(&self, node: NodeIndex, slacks: &[f64]) -> bool {
        let (pin, is_timed) =
            (self.graph[node], |node: NodeIndex| slacks[node.index()].is_finite());
        pin.is_sink
            && is_timed(node)
            && (pin.is_checked || !self.graph.neighbors(node).any(is_timed))
    }

    /// Sends one unit from each failing endpoint back towards the start of its paths.
    fn by_paths(&self, order: &[NodeIndex], slacks: &[f64], softness: f64) -> Criticality {
        let (mut flows, mut failures) = (vec![0.0; slacks.len()], 0.0);
        for &node in order {
            let slack = slacks[node.index()];
            if self.is_endpoint(node, slacks) {
                let nearness = libm::exp(-slack.abs() / softness);
                flows[node.index()] += if slack < 0.0 { 1.0 } else { nearness } / (1.0 + nearness);
                failures += f64::from(slack < 0.0);
            }
            let flow = flows[node.index()];
            if flow > 0.0 {
                let before = self.graph.neighbors_directed(node, Incoming).map(NodeIndex::index);
                let share = |from: usize| libm::exp((slack - slacks[from]).min(0.0) / softness);
                let whole = before.clone().map(share).sum::<f64>().max(1.0);
                before.for_each(|from| flows[from] += flow * share(from) / whole);
            }
        }
        flows.iter_mut().filter(|flow| **flow < LEAST_FLOW).for_each(|flow| *flow = 0.0);
        Criticality { pins: flows, failures }
    }

    /// The square of each sink's slack over a bad one: not the worst, which may be a clock's.
    fn by_slack_alone(&self, slacks: &[f64]) -> Criticality {
        let sinks = |net| self.pins[self.span(net)][1..].iter().map(|pin| pin.index());
        let worst = |net| sinks(net).map(|sink| slacks[sink]).fold(0.0, f64::min);
        let mut failing: Vec<f64> = (0..self.ends.len()).map(worst).filter(|&s| s < 0.0).collect();
        failing.sort_by(f64::total_cmp);
        let bad = failing.get(failing.len() / OUTLIERS).copied().unwrap_or(0.0);
        let (mut pins, mut failures) = (vec![0.0; slacks.len()], 0.0);
        for net in (0..self.ends.len()).filter(|&net| worst(net) >= CLOCK_EXCESS * bad) {
            for sink in sinks(net).filter(|&sink| slacks[sink] < 0.0) {
                let part = slacks[sink] / bad;
                pins[sink] = part * part;
                failures += pins[sink] / SINKS_PER_PATH;
            }
        }
        Criticality { pins, failures }
    }
}
