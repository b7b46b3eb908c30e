//! Pricing slides: eight at once, by measuring the tree with each.

use rsmt_engine::Random;
use rsmt_engine::vector::LANES;

use super::Judge;
use super::circuit::{Circuit, NOTHING, Part};
use super::floats::Floats;
use crate::topology::{Column, Id, NONE, NodeSet, Topology};

/// Of 8 shifts, so many take along the next point up their line,
const GOES_ON: u32 = 6;
/// and so many go towards the root.
const PULLS: u32 = 5;

/// Steiner points on one line, moved across it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shift {
    pub top: Id,
    pub nodes: NodeSet,
    pub axis: usize,
    pub by: i32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Row {
    at: [Floats; 2],
    raised: Part<Floats>,
    /// The greatest depth of the parent at which the subtree keeps its budgets.
    room: Floats,
}

#[derive(Debug, Default)]
pub(super) struct Shifts {
    rows: Column<Row>,
}

impl Shift {
    /// A random one: onto the line of a neighbour, or a part of the way there.
    #[inline(always)]
    pub fn draw(tree: &Topology, random: &mut Random) -> Self {
        // Several small draws from one large one.
        let mut bits = random.bits();
        let mut take = |count: u32| {
            bits = bits.rotate_left(count);
            bits as u32 & ((1 << count) - 1)
        };
        let mut top = tree.fixed + ((take(12) * u32::from(tree.count - tree.fixed)) >> 12) as Id;
        let axis = take(1) as usize;
        let line = tree.place(top)[axis];
        let is_in_line = |node: Id| tree.is_steiner(node) && tree.place(node)[axis] == line;
        let (mut nodes, mut below) = (NodeSet::default(), top);
        while is_in_line(below) {
            nodes.insert(below);
            below = tree.links[below].children[take(1) as usize];
        }
        while is_in_line(tree.parent(top)) && take(3) < GOES_ON {
            top = tree.parent(top);
            nodes.insert(top);
        }
        let goal = if take(3) < PULLS { tree.parent(top) } else { below };
        let mut by = tree.place(goal)[axis] - line;
        // Part of the way is where two sinks tie for the worst delay, or a budget is just kept.
        if take(1) == 0 {
            by = ((i64::from(by) * i64::from(take(8))) >> (8 + take(2))) as i32;
        }
        Self { top, nodes, axis, by }
    }
}

impl Shifts {
    /// The lane of the shift that `judge` likes best, if it likes any.
    #[inline(always)]
    pub fn best<const WEIGHED: bool>(
        &mut self,
        tree: &Topology,
        circuit: &Circuit,
        shifts: &[Shift; LANES],
        judge: Judge,
    ) -> Option<usize> {
        let model = circuit.model.spread::<Floats>();
        for node in 0..tree.count {
            self.rows[node].at = super::grafts::splat(tree.place(node));
        }
        for (lane, shift) in shifts.iter().enumerate() {
            for node in shift.nodes {
                self.rows[node].at[shift.axis].0[lane] += shift.by as f32;
            }
        }
        let (never, mut length) = (Floats::splat(f32::INFINITY), Floats::ZERO);
        (self.rows[NONE].raised, self.rows[NONE].room) = (NOTHING.spread(), never);
        for &node in circuit.order(tree).iter().rev() {
            let [a, b] = tree.links[node].children;
            let (a, b) = (&self.rows[a], &self.rows[b]);
            let part =
                a.raised.join::<WEIGHED>(b.raised).join::<WEIGHED>(circuit.loads[node].spread());
            let room = a.room.min(b.room).min(Floats::splat(tree.budget[node] as f32));
            let mut edge = Floats::splat(tree.edge[node] as f32);
            if !tree.is_frozen(node) {
                let (at, above) = (self.rows[node].at, self.rows[tree.parent(node)].at);
                edge = at[0].apart(above[0]) + at[1].apart(above[1]);
                length = length + edge;
            }
            let row = &mut self.rows[node];
            (row.raised, row.room) = (model.behind::<WEIGHED>(edge, part), room - edge);
        }
        let root = &self.rows[0];
        let costs = judge.lucky(model.cost(length, root.raised), 0);
        let costs = root.room.below(Floats::ZERO).select(never, costs);
        Some(costs.least()).filter(|&lane| costs.0[lane] < judge.cost)
    }
}
