//! Pricing regrafts: eight subtrees at once, each against every edge.
//!
//! One pass up the tree finds what is left when a lane's subtree is cut off. One pass down carries
//! the subtree's load along, and so knows at each edge what hanging it there does to all delays.

use rsmt_engine::vector::LANES;

use super::Judge;
use super::circuit::{Circuit, NOTHING, Part, Real};
use super::floats::{Floats, each};
use crate::topology::{Column, Id, NONE, Scion, Topology};

/// A node of the tree that is left.
#[derive(Clone, Copy, Debug, Default)]
struct Below {
    edge: Floats,
    part: Part<Floats>,
    /// The same with the edge.
    raised: Part<Floats>,
}

/// A node when the scion's load hangs from it.
#[derive(Clone, Copy, Debug, Default)]
struct Above {
    depth: Floats,
    delay: Floats,
    /// Of its path and the driver: how fast its delay grows with more load.
    resistance: Floats,
    /// The delay of the latest sink outside its subtree, and how fast that grows.
    late: Floats,
    late_slope: Floats,
    /// How fast the weighted sum of all delays grows.
    sum_slope: Floats,
}

#[derive(Debug, Default)]
pub(super) struct Grafts {
    below: Column<Below>,
    above: Column<Above>,
}

macro_rules! lanes {
    (|$lane:ident| $value:expr) => {
        Floats(each!(|$lane| $value as f32))
    };
}

macro_rules! spot {
    (|$lane:ident| $place:expr) => {
        [lanes!(|$lane| $place[0]), lanes!(|$lane| $place[1])]
    };
}

type Spot = [Floats; 2];

#[inline(always)]
pub(super) fn splat([x, y]: [i32; 2]) -> Spot {
    [Floats::splat(x as f32), Floats::splat(y as f32)]
}

#[inline(always)]
fn distance(a: Spot, b: Spot) -> Floats {
    a[0].apart(b[0]) + a[1].apart(b[1])
}

#[inline(always)]
fn median(a: Spot, b: Spot, c: Spot) -> Spot {
    [a[0].max(b[0].min(c[0])).min(b[0].max(c[0])), a[1].max(b[1].min(c[1])).min(b[1].max(c[1]))]
}

impl Grafts {
    /// The lane and the target of the move that `judge` likes best, if it likes any. Each scion comes
    /// with what lies beyond its two ends.
    #[inline(always)]
    pub fn best<const WEIGHED: bool>(
        &mut self,
        tree: &Topology,
        circuit: &Circuit,
        scions: &[(Scion, [Part<f32>; 2]); LANES],
        judge: Judge,
    ) -> Option<(usize, Id)> {
        let model = circuit.model.spread::<Floats>();
        let (zero, never) = (Floats::ZERO, Floats::splat(f32::INFINITY));
        let cut = |lane: usize| scions[lane].0.cut;
        let cuts = lanes!(|lane| cut(lane));
        let forks = lanes!(|lane| tree.parent(cut(lane)));
        let siblings = lanes!(|lane| tree.sibling(cut(lane)));
        let beside = spot!(|lane| tree.place(tree.sibling(cut(lane))));
        // The fork's edge stands for the straight wire to the sibling.
        let straight = distance(beside, spot!(|lane| tree.place_above(tree.parent(cut(lane)))));

        let nothing = NOTHING.spread::<Floats>();
        self.below[NONE].raised = nothing;
        for &node in circuit.order(tree).iter().rev() {
            let [a, b] = tree.links[node].children;
            let part = self.below[a].raised.join::<WEIGHED>(self.below[b].raised);
            let part = part.join::<WEIGHED>(circuit.loads[node].spread());
            let id = Floats::splat(node.into());
            let edge = id.equals(siblings).select(zero, Floats::splat(tree.edge[node] as f32));
            let edge = id.equals(forks).select(straight, edge);
            let (raised, is_cut) = (model.behind::<WEIGHED>(edge, part), id.equals(cuts));
            let row = &mut self.below[node];
            (row.edge, row.part.capacitance, row.part.worst) = (edge, part.capacitance, part.worst);
            row.raised.capacitance = is_cut.select(zero, raised.capacitance);
            row.raised.worst = is_cut.select(nothing.worst, raised.worst);
            if WEIGHED {
                (row.part.weight, row.part.sum) = (part.weight, part.sum);
                row.raised.weight = is_cut.select(zero, raised.weight);
                row.raised.sum = is_cut.select(zero, raised.sum);
            }
        }

        let (mut ends, mut limits, mut halves) = ([[zero; 2]; 2], [zero; 2], [nothing; 2]);
        for end in 0..2 {
            let part = |lane: usize| &scions[lane].1[end];
            ends[end] = spot!(|lane| scions[lane].0.ends[end]);
            limits[end] = lanes!(|lane| scions[lane].0.limits[end]);
            halves[end] = Part {
                capacitance: lanes!(|lane| part(lane).capacitance),
                worst: lanes!(|lane| part(lane).worst),
                weight: lanes!(|lane| part(lane).weight),
                sum: lanes!(|lane| part(lane).sum),
            };
        }
        let (span, unit_capacitance) =
            (distance(ends[0], ends[1]), model.half_capacitance + model.half_capacitance);
        let load = halves[0].capacitance + halves[1].capacitance + unit_capacitance * span;
        let rest = self.below[0].part;
        let mut base = model.wire_price * lanes!(|lane| (tree.length - scions[lane].0.gain) as f32);
        if WEIGHED {
            base = base + rest.sum + rest.weight * model.driver_resistance * rest.capacitance;
        }
        self.above[0] = Above {
            depth: zero,
            delay: model.driver_resistance * (rest.capacitance + load),
            resistance: model.driver_resistance,
            late: nothing.worst,
            late_slope: zero,
            sum_slope: model.driver_resistance * rest.weight,
        };

        let (mut least, mut targets) = (never, zero);
        for &node in &circuit.order(tree)[1..] {
            let (parent, id) = (tree.parent(node), Floats::splat(node.into()));
            let (up, Below { edge, part, .. }) = (self.above[parent], self.below[node]);
            let beside_worst = self.below[tree.sibling(node)].raised.worst;
            let near = up.delay + beside_worst.max(circuit.loads[parent].worst.into());
            let late = near.max(up.late);
            let late_slope = up.late.below(near).select(up.resistance, up.late_slope);
            let resistance = model.unit_resistance * edge;
            let depth = id.equals(cuts).select(never, up.depth);
            let row = &mut self.above[node];
            row.depth = depth + edge;
            row.delay =
                up.delay + resistance * (model.half_capacitance * edge + part.capacitance + load);
            (row.resistance, row.late, row.late_slope) =
                (up.resistance + resistance, late, late_slope);
            if WEIGHED {
                row.sum_slope = up.sum_slope + resistance * part.weight;
            }
            if tree.is_frozen(node) {
                continue;
            }

            let (upper, lower, is_fork) =
                (splat(tree.place_above(node)), splat(tree.place(node)), id.equals(forks));
            let lower = [is_fork.select(beside[0], lower[0]), is_fork.select(beside[1], lower[1])];
            let entry = median(upper, ends[0], ends[1]);
            let fork = median(entry, upper, lower);
            let (down, wire, first) =
                (distance(upper, fork), distance(fork, entry), distance(entry, ends[0]));
            let second = span - first;
            let scion = model
                .behind::<WEIGHED>(first, halves[0])
                .join::<WEIGHED>(model.behind::<WEIGHED>(second, halves[1]));
            let scion = model.behind::<WEIGHED>(wire, scion);
            let stock = model.behind::<false>(edge - down, part);
            let (more, resistance) = (unit_capacitance * wire, model.unit_resistance * down);
            let both = stock.capacitance + scion.capacitance;
            let delay = up.delay
                + up.resistance * more
                + resistance * (model.half_capacitance * down + both);
            let worst = (delay + scion.worst.max(stock.worst)).max(late + late_slope * more);
            let mut cost = base + model.wire_price * wire + model.worst_price * worst;
            if WEIGHED {
                let slope = up.sum_slope + resistance * part.weight;
                cost = cost + slope * scion.capacitance + scion.weight * delay + scion.sum;
            }

            let room = (limits[0] - first).min(limits[1] - second);
            let is_barred = room.below(depth + down + wire).or(id.equals(siblings));
            let cost = is_barred.select(never, judge.lucky(cost, node));
            targets = cost.below(least).select(id, targets);
            least = cost.min(least);
        }
        let lane = least.least();
        (least.0[lane] < judge.cost).then_some((lane, targets.0[lane] as Id))
    }
}
