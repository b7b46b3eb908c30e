//! Sliding a run of collinear Steiner points sideways.
//!
//! Per unit moved, an edge to a neighbour that lies ahead gets shorter by 1 and every other edge
//! out of the run longer by 1. A run that is *pulled*, towards its parent, lengthens no path and
//! takes 2 off those that leave it ahead. One that is *pushed* adds 2 to all but those.

use super::{Id, NodeSet, Topology};

/// Twice the axis, plus 1 if it is towards lower coordinates.
pub(crate) type Direction = usize;

/// For each direction, a byte that says by how much an edge and the Steiner points that would come
/// along keep a slide's rate below 1: it is 2 for an edge that leads ahead, and 0 for one behind.
pub(super) type Help = u32;

const EACH_BYTE: Help = 0x0101_0101;

#[inline(always)]
fn byte(help: Help, direction: Direction) -> i32 {
    i32::from((help >> (8 * direction)) as u8)
}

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
#[derive(Debug)]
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

    /// A 1 for each direction in which `node` is ahead of its parent, and likewise behind it.
    #[inline(always)]
    fn heading(&self, node: Id) -> (Help, Help) {
        let ([x, y], [above_x, above_y]) = (self.place(node), self.place_above(node));
        let more = u32::from(x > above_x) | u32::from(y > above_y) << 16;
        let less = u32::from(x < above_x) | u32::from(y < above_y) << 16;
        (more | less << 8, less | more << 8)
    }

    /// The help of both children. A byte stays below 128, as no run has that many edges. In the
    /// middle of a regraft the moved subtree may count twice, so sums wrap until it is refreshed.
    #[inline(always)]
    fn help_below(&self, node: Id) -> Help {
        let [a, b] = self.links[node].children;
        self.help[a].wrapping_add(self.help[b])
    }

    /// The top bit of a byte is set if sliding that way gains: a pull needs a help of 1, a push of 4.
    #[inline(always)]
    fn gainful(help_below: Help, behind: Help) -> Help {
        help_below.wrapping_add(124 * EACH_BYTE + 3 * behind) & (128 * EACH_BYTE)
    }

    /// Recomputes the help of `node` and whether it is loose. Returns whether its help changed.
    #[inline(always)]
    pub(super) fn refresh_help(&mut self, node: Id) -> bool {
        let (ahead, behind) = self.heading(node);
        let below = if self.is_steiner(node) { self.help_below(node) } else { 0 };
        let less_one = below.wrapping_sub(below.wrapping_add(127 * EACH_BYTE) >> 7 & EACH_BYTE);
        let help = (2 * ahead) | less_one & !(255 * (ahead | behind));
        self.loose.set(node, Self::gainful(below, behind) != 0);
        std::mem::replace(&mut self.help[node], help) != help
    }

    /// The slides of the run under `top` that save wire, budgets aside, or shorten paths for free.
    #[inline]
    pub fn gainful_slides(&self, top: Id) -> impl Iterator<Item = Slide> + use<> {
        let (below, behind) = (self.help_below(top), self.heading(top).1);
        let mut gainful = Self::gainful(below, behind);
        std::iter::from_fn(move || {
            let direction = (gainful != 0).then(|| gainful.trailing_zeros() as usize / 8)?;
            gainful &= gainful - 1;
            let rate = 3 - 2 * byte(behind, direction) - byte(below, direction);
            Some(Slide { top, direction, rate })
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
        // The tighter child comes first, since it may end the matter.
        let [a, b] = self.links[node].children;
        for child in if self.slack(a) <= self.slack(b) { [a, b] } else { [b, a] } {
            let lead = self.lead(child, direction);
            let room = if needs_slack { self.slack(child) / 2 } else { i32::MAX };
            let mut best =
                if lead > 0 { (-1, lead) } else { (if room > 0 { 1 } else { BLOCKED }, room) };
            if lead == 0 && self.is_steiner(child) {
                let is_forced = with.contains(child);
                if is_forced || room <= 0 || byte(self.help[child], direction) > 0 {
                    let count = run.count;
                    let joined = self.gather(child, direction, needs_slack, with, run);
                    if is_forced || joined.0 < best.0 { best = joined } else { run.count = count }
                }
            }
            (rate, reach) = (rate + best.0, reach.min(best.1));
            if rate > BLOCKED / 2 {
                break;
            }
        }
        (rate, reach)
    }

    /// Moves `top`, and the Steiner points of `nodes` that are joined to it, along `axis`.
    pub fn move_nodes(&mut self, top: Id, nodes: &NodeSet, axis: usize, by: i32) {
        let mut to = self.place(top);
        to[axis] += by;
        self.shift(top, to);
        for child in self.links[top].children.into_iter().filter(|&child| nodes.contains(child)) {
            self.move_nodes(child, nodes, axis, by);
        }
        self.refresh(top);
        self.refresh_upward(self.parent(top));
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
                let beside = self.help[self.sibling(child)];
                for (direction, below) in below.iter_mut().enumerate() {
                    let lead = self.lead(child, direction);
                    let along = if lead > 0 {
                        -1
                    } else if lead == 0 {
                        *below
                    } else {
                        BLOCKED
                    };
                    *below = along + 1 - byte(beside, direction);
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
