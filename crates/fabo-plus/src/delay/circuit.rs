//! A topology as an RC tree, in units that keep every quantity near 1.

use rsmt_engine::{Delay, Load};
use rsmt_geom::Length;

use crate::topology::{Column, Id, NONE, Scion, Topology, distance};

const PICOSECONDS: f64 = 1e12;
/// A smaller share counts as 0, since floats near their least are slow.
const NEGLIGIBLE: f64 = 1e-15;

/// What a subtree is to the rest of the tree. `T` is one float, or one for each candidate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Part<T> {
    pub capacitance: T,
    /// The delay from its top to its latest sink.
    pub worst: T,
    pub weight: T,
    /// The weighted sum of the delays from its top.
    pub sum: T,
}

pub(super) const NOTHING: Part<f32> =
    Part { capacitance: 0.0, worst: f32::NEG_INFINITY, weight: 0.0, sum: 0.0 };

/// The wire, the driver and the prices.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Model<T> {
    pub unit_resistance: T,
    /// Half of it, since an edge charges half of its own capacitance.
    pub half_capacitance: T,
    pub driver_resistance: T,
    pub wire_price: T,
    pub worst_price: T,
}

/// The arithmetic that serves one candidate or eight.
pub(super) trait Real:
    Copy + std::ops::Add<Output = Self> + std::ops::Mul<Output = Self> + From<f32>
{
    fn max(self, other: Self) -> Self;
}

impl Real for f32 {
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

impl Part<f32> {
    #[inline(always)]
    pub fn spread<T: Real>(self) -> Part<T> {
        let Self { capacitance, worst, weight, sum } = self;
        let (capacitance, worst) = (capacitance.into(), worst.into());
        Part { capacitance, worst, weight: weight.into(), sum: sum.into() }
    }
}

impl<T: Real> Part<T> {
    /// Both, hanging from one point. Without `WEIGHED`, weights are known to be 0.
    #[inline(always)]
    pub fn join<const WEIGHED: bool>(self, other: Self) -> Self {
        Self {
            capacitance: self.capacitance + other.capacitance,
            worst: self.worst.max(other.worst),
            weight: if WEIGHED { self.weight + other.weight } else { 0.0.into() },
            sum: if WEIGHED { self.sum + other.sum } else { 0.0.into() },
        }
    }
}

impl Model<f32> {
    #[inline(always)]
    pub fn spread<T: Real>(self) -> Model<T> {
        Model {
            unit_resistance: self.unit_resistance.into(),
            half_capacitance: self.half_capacitance.into(),
            driver_resistance: self.driver_resistance.into(),
            wire_price: self.wire_price.into(),
            worst_price: self.worst_price.into(),
        }
    }
}

impl<T: Real> Model<T> {
    /// `part` at the far end of a wire.
    #[inline(always)]
    pub fn behind<const WEIGHED: bool>(&self, length: T, part: Part<T>) -> Part<T> {
        let half = self.half_capacitance * length;
        let delay = self.unit_resistance * length * (part.capacitance + half);
        Part {
            capacitance: part.capacitance + (half + half),
            worst: part.worst + delay,
            weight: part.weight,
            sum: if WEIGHED { part.sum + part.weight * delay } else { 0.0.into() },
        }
    }

    /// The cost of the whole `tree`, which has this much wire.
    #[inline(always)]
    pub fn cost(&self, length: T, tree: Part<T>) -> T {
        let delay = self.driver_resistance * tree.capacitance;
        let worst = self.worst_price * (delay + tree.worst);
        self.wire_price * length + worst + (tree.sum + tree.weight * delay)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Circuit {
    pub(super) model: Model<f32>,
    pub(super) is_weighed: bool,
    pub(super) is_planar: bool,
    /// Each node's own load.
    pub(super) loads: Column<Part<f32>>,
    /// As of the last [`measure`](Self::measure): each node's subtree,
    pub(super) parts: Column<Part<f32>>,
    /// and the nodes, parents first.
    order: Column<Id>,
    raised: Column<Part<f32>>,
}

impl Circuit {
    /// Scales `delay` for a tree of `length`, whose topology counts in steps of `step`.
    pub fn load(&mut self, delay: &Delay, length: Length, step: Length, tree: &Topology) {
        let (electrical, length, step) = (delay.electrical, length.max(1) as f64, step as f64);
        let total = |of: fn(&Load) -> f64| delay.loads.iter().map(of).sum::<f64>();
        let farads = electrical.unit_capacitance() * length + total(|load| load.capacitance);
        let ohms = electrical.driver_resistance() + electrical.unit_resistance() * length;
        let time = PICOSECONDS * ohms * farads;
        let cost = length + (delay.worst + total(|load| load.weight)) * time;
        let share = |part: f64, whole: f64| {
            let is_felt = whole > 0.0 && part.abs() > NEGLIGIBLE * whole;
            if is_felt { (part / whole) as f32 } else { 0.0 }
        };
        self.model = Model {
            unit_resistance: share(electrical.unit_resistance() * step, ohms),
            half_capacitance: share(electrical.unit_capacitance() * step / 2.0, farads),
            driver_resistance: share(electrical.driver_resistance(), ohms),
            wire_price: share(step, cost),
            worst_price: share(delay.worst * time, cost),
        };
        (0..tree.count).for_each(|node| self.loads[node] = NOTHING);
        for (node, load) in (0..).zip(&delay.loads) {
            self.loads[node] = Part {
                capacitance: share(load.capacitance, farads),
                worst: if load.tail.is_finite() { share(load.tail, time) } else { NOTHING.worst },
                weight: share(load.weight * time, cost),
                sum: 0.0,
            };
        }
        self.is_weighed = (0..tree.fixed).any(|node| self.loads[node].weight > 0.0);
        self.is_planar = delay.planar;
        self.raised[NONE] = NOTHING;
    }

    #[inline(always)]
    pub fn order(&self, tree: &Topology) -> &[Id] {
        self.order.first(tree.count)
    }

    /// What lies beyond each end of `scion`.
    #[inline(always)]
    pub(super) fn halves<const WEIGHED: bool>(
        &self,
        tree: &Topology,
        scion: &Scion,
    ) -> [Part<f32>; 2] {
        let (cut, entry) = (scion.cut, scion.entry);
        if cut == entry {
            let [a, b] = tree.links[cut].children;
            let is_rigid = scion.ends[0] == scion.ends[1] && scion.ends[0] == tree.place(cut);
            return if is_rigid {
                [self.parts[cut], NOTHING]
            } else {
                [self.parts[a], self.parts[b]]
            };
        }
        // The path from the cut down to the entry is turned round, and straightened at the cut.
        let (mut node, beside) = tree.towards(cut, entry);
        let mut wire = distance(tree.place(node), tree.place(beside));
        let mut turned = self.parts[beside];
        while node != entry {
            let (next, beside) = tree.towards(node, entry);
            turned = self
                .model
                .behind::<WEIGHED>(wire as f32, turned)
                .join::<WEIGHED>(self.raised[beside]);
            (node, wire) = (next, tree.edge[next]);
        }
        [self.parts[entry], turned]
    }

    /// Follows an edit of `tree`, and returns its cost.
    #[inline(always)]
    pub fn measure<const WEIGHED: bool>(&mut self, tree: &Topology) -> f32 {
        let mut end: Id = 1;
        for next in 0..tree.count {
            for child in tree.links[self.order[next]].children {
                self.order[end] = child;
                end += Id::from(child != NONE);
            }
        }
        for &node in self.order.first(tree.count).iter().rev() {
            let [a, b] = tree.links[node].children;
            let (a, b) = (self.raised[a], self.raised[b]);
            let part = self.loads[node].join::<WEIGHED>(a.join::<WEIGHED>(b));
            self.parts[node] = part;
            self.raised[node] = self.model.behind::<WEIGHED>(tree.edge[node] as f32, part);
        }
        self.model.cost(tree.length as f32, self.parts[0])
    }
}
