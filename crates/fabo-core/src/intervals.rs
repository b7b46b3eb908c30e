//! Feasible breakpoint intervals.
//!
//! Call `depth(x) − distance(root, x)` the detour of a point x. A breakpoint there takes the
//! detour off every path through x, so φ_t(x) = depth(t) − detour(x). Detours never fall along a
//! path, and the boundary f_t is the first point whose detour reaches the excess of t.

use rsmt_geom::{Length, Point};
use salt_rs::internal::{Draft, Node};

/// A support tree T⁰ in which every boundary is a node.
#[derive(Debug, Default)]
pub(crate) struct Intervals {
    /// The pins come first. Of the derived fields, `length` and `depth` hold.
    pub nodes: Vec<Node>,
    /// The nodes, parents before children.
    pub order: Vec<u32>,
    /// f_t for each pin t. Its interval I_t is the path from there down to t.
    pub boundaries: Vec<u32>,
    path: Vec<u32>,
    cuts: Vec<Cut>,
}

/// A boundary on the edge above the node of this rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    rank: u32,
    depth: Length,
    point: Point,
    sink: u32,
}

impl Intervals {
    /// Computes the interval of every sink of `support`.
    pub fn compute(&mut self, support: &Draft) {
        self.find_cuts(support);
        self.nodes.clone_from(&support.nodes);
        self.boundaries.clear();
        self.boundaries.resize(support.terminals, 0);
        self.order.clear();
        let mut cuts = self.cuts.iter().peekable();
        for (rank, &id) in (0..).zip(&support.order) {
            while let Some(cut) = cuts.next_if(|cut| cut.rank == rank) {
                let lower = self.nodes[id as usize];
                let upper = self.nodes[lower.parent as usize];
                self.boundaries[cut.sink as usize] = if cut.depth == upper.depth {
                    lower.parent
                } else if cut.depth == lower.depth {
                    id
                } else {
                    let inserted = self.nodes.len() as u32;
                    let (depth, length) = (cut.depth, cut.depth - upper.depth);
                    self.nodes.push(Node {
                        depth,
                        length,
                        ..Node::steiner(cut.point, lower.parent)
                    });
                    self.nodes[id as usize].parent = inserted;
                    self.nodes[id as usize].length -= length;
                    self.order.push(inserted);
                    inserted
                };
            }
            self.order.push(id);
        }
    }

    fn find_cuts(&mut self, support: &Draft) {
        let root = support[0].point;
        let detour = |id: u32| support[id].depth - root.distance(support[id].point);
        self.cuts.clear();
        self.path.clear();
        self.path.push(0);
        for &id in &support.order[1..] {
            while self.path.pop_if(|last| *last != support[id].parent).is_some() {}
            self.path.push(id);
            let excess = support[id].depth - support[id].budget;
            if excess > 0 {
                let lower = self.path[self.path.partition_point(|&node| detour(node) < excess)];
                let upper = support[lower].parent;
                let [from, to] = [upper, lower].map(|node| support[node].point);
                // Each step back towards the root adds 2 to the detour.
                let point = after_steps_back(root, from, to, (excess - detour(upper) + 1) / 2);
                let depth = support[upper].depth + from.distance(point);
                self.cuts.push(Cut { rank: support[lower].rank, depth, point, sink: id });
            }
        }
        self.cuts.sort_unstable();
    }

    /// Whether `node` is a sink.
    pub fn is_sink(&self, node: u32) -> bool {
        (1..self.boundaries.len()).contains(&(node as usize))
    }

    /// The nodes but the root, children before parents, each with its parent.
    pub fn upward(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
        self.order[1..]
            .iter()
            .rev()
            .map(|&id| (id as usize, self.nodes[id as usize].parent as usize))
    }
}

/// The first point of the edge, drawn x first, at which it has gone `steps` towards `root`.
fn after_steps_back(root: Point, from: Point, to: Point, steps: Length) -> Point {
    let advance = |from: i32, to: i32, steps: Length| {
        (Length::from(from) + if to < from { -steps } else { steps }) as i32
    };
    let in_x = Length::from(from.x.abs_diff(root.median(from, to).x));
    if steps <= in_x {
        Point::new(advance(from.x, to.x, steps), from.y)
    } else {
        Point::new(to.x, advance(from.y, to.y, steps - in_x))
    }
}
