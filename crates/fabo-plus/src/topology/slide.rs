//! Sliding a run of collinear Steiner points sideways.
//!
//! Per unit moved, an edge to a neighbour that lies ahead gets shorter by 1 and every other edge
//! out of the run longer by 1. A run that is *pulled*, towards its parent, lengthens no path and
//! takes 2 off those that leave it ahead. One that is *pushed* adds 2 to all but those.

use super::{Id, NodeSet, Topology};

/// Twice the axis, plus 1 if it is towards lower coordinates.
pub(crate) type Direction = usize;

/// A change of length per unit moved, for each direction.
pub(super) type Rates = [i8; 4];

/// The rate of a slide that cannot be made.
const BLOCKED: i32 = 1 << 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slide {
    /// The node of the run that is nearest to the root.
    pub top: Id,
    pub direction: Direction,
    pub rate: i32,
}

/// The Steiner points of a run, parents first.
pub(crate) struct Run {
    nodes: [Id; super::CAPACITY],
    count: Id,
}

impl Default for Run {
    fn default() -> Self {
        Self { nodes: [0; super::CAPACITY], count: 0 }
    }
}

impl Topology {
    /// How far `node` is ahead of its parent.
    #[inline(always)]
    fn lead(&self, node: Id, direction: Direction) -> i32 {
        let lead = self.at[direction / 2 % 2][node] - self.above[direction / 2 % 2][node];
        if direction.is_multiple_of(2) { lead } else { -lead }
    }

    /// Recomputes the drag of `node` and whether it is loose. Returns whether its drag changed.
    #[inline(always)]
    pub(super) fn refresh_drag(&mut self, node: Id) -> bool {
        let [a, b] = self.links[node].children.map(|child| self.drag[child]);
        let is_steiner = self.is_steiner(node);
        let (mut drag, mut is_loose) = ([0; 4], false);
        for direction in 0..4 {
            let (lead, below) = (self.lead(node, direction), a[direction] + b[direction]);
            let joined = if is_steiner & (lead == 0) { below.clamp(-60, 1) } else { 1 };
            drag[direction] = if lead > 0 { -1 } else { joined };
            is_loose |= below <= if lead < 0 { 1 } else { -2 };
        }
        self.loose.set(node, is_loose & is_steiner);
        std::mem::replace(&mut self.drag[node], drag) != drag
    }

    /// The slides of the run under `top` that save wire, budgets aside, or shorten paths for free.
    #[inline]
    pub fn gainful_slides(&self, top: Id) -> impl Iterator<Item = Slide> + use<> {
        let [a, b] = self.links[top].children.map(|child| self.drag[child]);
        let leads = [0, 1, 2, 3].map(|direction| self.lead(top, direction));
        (0..4).filter_map(move |direction| {
            let (below, is_pull) = (i32::from(a[direction] + b[direction]), leads[direction] < 0);
            let rate = below + if is_pull { -1 } else { 1 };
            (rate < i32::from(is_pull)).then_some(Slide { top, direction, rate })
        })
    }

    /// Makes as much of a gainful slide as the budgets allow. Returns whether anything moved.
    #[inline]
    pub fn slide_within_budgets(&mut self, slide: Slide, run: &mut Run) -> bool {
        let behind = -self.lead(slide.top, slide.direction);
        run.count = 0;
        let (below, reach) =
            self.gather(slide.top, slide.direction, behind <= 0, &NodeSet::default(), run);
        if behind > 0 {
            self.move_run(run, slide.direction, reach.min(behind));
        } else if below < -1 {
            self.move_run(run, slide.direction, reach);
        }
        behind > 0 || below < -1
    }

    /// Slides by at most `most`, whatever the budgets, and takes along the nodes of `with` that are
    /// on the run's line.
    #[inline]
    pub fn slide(&mut self, slide: Slide, with: &NodeSet, most: i32, run: &mut Run) {
        let behind = -self.lead(slide.top, slide.direction);
        run.count = 0;
        let (_, reach) = self.gather(slide.top, slide.direction, false, with, run);
        self.move_run(
            run,
            slide.direction,
            reach.min(most).min(if behind > 0 { behind } else { most }),
        );
    }

    /// Adds `node` to `run`, with the best choice of the Steiner points below it. Returns the rate
    /// of the edges below, and how far the run can go before that rate changes.
    fn gather(
        &self,
        node: Id,
        direction: Direction,
        needs_slack: bool,
        with: &NodeSet,
        run: &mut Run,
    ) -> (i32, i32) {
        run.nodes[usize::from(run.count)] = node;
        run.count += 1;
        let (mut rate, mut reach) = (0, i32::MAX);
        for child in self.links[node].children {
            let lead = self.lead(child, direction);
            let room = if needs_slack { self.slack(child) / 2 } else { i32::MAX };
            let mut best =
                if lead > 0 { (-1, lead) } else { (if room > 0 { 1 } else { BLOCKED }, room) };
            if lead == 0 && self.is_steiner(child) {
                let is_forced = with.contains(child);
                if is_forced || room <= 0 || self.drag[child][direction] < 1 {
                    let count = run.count;
                    let joined = self.gather(child, direction, needs_slack, with, run);
                    if is_forced || joined.0 < best.0 { best = joined } else { run.count = count }
                }
            }
            (rate, reach) = (rate + best.0, reach.min(best.1));
        }
        (rate, reach)
    }

    fn move_run(&mut self, run: &Run, direction: Direction, by: i32) {
        let nodes = &run.nodes[..usize::from(run.count)];
        for &node in nodes {
            let mut to = self.place(node);
            to[direction / 2 % 2] += if direction.is_multiple_of(2) { by } else { -by };
            self.shift(node, to);
        }
        for &node in nodes.iter().rev() {
            self.refresh(node);
        }
        self.refresh_upward(self.parent(nodes[0]));
    }

    /// The cheapest pull that shortens the path to `sink`, of those whose top is not `barred`.
    pub fn cheapest_pull(&self, sink: Id, barred: Id) -> Option<Slide> {
        let mut best = Slide { top: 0, direction: 0, rate: BLOCKED / 2 };
        // The rate of the edges below `child`, if it slides with the part of the path under it.
        let (mut below, mut child) = ([BLOCKED; 4], sink);
        while child != 0 {
            let top = self.parent(child);
            if self.is_steiner(top) {
                let beside = self.drag[self.sibling(child)];
                for (direction, below) in below.iter_mut().enumerate() {
                    let lead = self.lead(child, direction);
                    let along = if lead > 0 {
                        -1
                    } else if lead == 0 {
                        *below
                    } else {
                        BLOCKED
                    };
                    *below = along + i32::from(beside[direction]);
                    if (*below - 1 <= best.rate) & (self.lead(top, direction) < 0) & (top != barred)
                    {
                        best = Slide { top, direction, rate: *below - 1 };
                    }
                }
            } else {
                below = [BLOCKED; 4];
            }
            child = top;
        }
        (best.top != 0).then_some(best)
    }
}
