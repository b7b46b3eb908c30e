//! What makes one tree better than another.

use ordered_float::OrderedFloat;
use rsmt_geom::{Electrical, Length, Net};

use crate::Draft;

/// What a router minimizes. Budgets are no part of it: they are hard limits.
#[derive(Clone, Debug, Default)]
pub enum Objective {
    /// The length.
    #[default]
    Wire,
    /// The length plus a price on Elmore delays.
    Delay(Delay),
}

/// The prices of delay, in database units of wire per picosecond.
#[derive(Clone, Debug)]
pub struct Delay {
    /// The wire and the driver.
    pub electrical: Electrical,
    /// The price of the worst delay.
    pub worst: f64,
    /// Whether edges should not cross, because they will be drawn as wires that may not.
    pub planar: bool,
    /// One for each terminal.
    pub loads: Vec<Load>,
}

/// What a terminal is to the delay model. In a window it stands for a part of the outer tree too.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    /// In farads.
    pub capacitance: f64,
    /// The price of its own delay.
    pub weight: f64,
    /// How many picoseconds after it the latest of its sinks is: 0 for a sink, and −∞ if it has none.
    pub tail: f64,
}

impl Load {
    /// That of a Steiner point.
    pub const NONE: Self = Self { capacitance: 0.0, weight: 0.0, tail: f64::NEG_INFINITY };
}

/// Less is better: the price with delay, then the wire, then the sum of the terminals' paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    priced: OrderedFloat<f64>,
    length: Length,
    paths: i128,
}

impl Cost {
    /// In database units of wire.
    pub fn value(self) -> f64 {
        self.priced.0
    }
}

impl Objective {
    /// Whether `net` puts a price on any delay.
    #[inline]
    pub fn prices_delay(net: &Net) -> bool {
        net.delay_weight() > 0.0 || net.weights().iter().any(|&weight| weight > 0.0)
    }

    /// The objective that `net` asks for. β and γ are relative to `flute_length`.
    #[inline]
    pub fn of(net: &Net, flute_length: Length) -> Self {
        match net.electrical().filter(|_| Self::prices_delay(net)) {
            Some(electrical) => Self::Delay(Delay::new(net, electrical, flute_length)),
            None => Self::Wire,
        }
    }

    /// The same, for a tree that is to be `planar` or not. The shortest trees always are.
    #[must_use]
    pub fn planar(self, planar: bool) -> Self {
        match self {
            Self::Wire => Self::Wire,
            Self::Delay(delay) => Self::Delay(Delay { planar, ..delay }),
        }
    }

    /// The cost of `draft`.
    pub fn cost(&self, draft: &Draft) -> Cost {
        let paths = draft.nodes[..draft.terminals].iter().map(|node| i128::from(node.depth)).sum();
        let delay = match self {
            Self::Wire => 0.0,
            Self::Delay(delay) => delay.price(draft),
        };
        Cost { priced: OrderedFloat(draft.length as f64 + delay), length: draft.length, paths }
    }

    /// Swaps the two trees if `candidate` keeps its budgets and costs less. Returns whether it did.
    pub fn accept(&self, incumbent: &mut Draft, candidate: &mut Draft) -> bool {
        let is_better = candidate.is_feasible() && self.cost(candidate) < self.cost(incumbent);
        if is_better {
            std::mem::swap(incumbent, candidate);
        }
        is_better
    }
}

impl Delay {
    fn new(net: &Net, electrical: Electrical, flute_length: Length) -> Self {
        let load = |pin: usize| Load {
            capacitance: net.loads().get(pin).copied().unwrap_or(0.0),
            weight: net.weights().get(pin).copied().unwrap_or(0.0),
            tail: if pin == 0 { Load::NONE.tail } else { 0.0 },
        };
        let loads: Vec<_> = (0..net.pins().len()).map(load).collect();
        // γ's lower bound: a private wire to the sink, and the least load on the driver.
        let private = net.pins().iter().zip(&loads).map(|(&pin, load)| {
            electrical.wire_delay(net.driver().distance(pin), load.capacitance)
        });
        let least = electrical.unit_capacitance() * flute_length as f64;
        let bound = private.fold(0.0, f64::max)
            + electrical.driver_delay(least + net.loads().iter().sum::<f64>());
        let worst = net.delay_weight() * flute_length as f64 / bound;
        Self {
            electrical,
            worst: if worst.is_finite() { worst } else { 0.0 },
            planar: false,
            loads,
        }
    }

    /// Each node's delay in picoseconds.
    pub fn delays(&self, draft: &Draft) -> Vec<f64> {
        let mut values = Vec::with_capacity(draft.nodes.len());
        values.extend(self.loads.iter().map(|load| load.capacitance));
        values.resize(draft.nodes.len(), 0.0);
        self.electrical.elmore(draft.edges(), &mut values);
        values
    }

    fn price(&self, draft: &Draft) -> f64 {
        let (mut sum, mut worst) = (0.0, 0.0_f64);
        for (load, delay) in self.loads.iter().zip(self.delays(draft)) {
            sum += load.weight * delay;
            worst = worst.max(delay + load.tail);
        }
        sum + self.worst * worst
    }
}
