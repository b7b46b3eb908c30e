//! Feasible breakpoint intervals.
//!
//! Call `depth(x) − distance(root, x)` the detour of a point x. A breakpoint there takes the
//! detour off every path through x, so φ_t(x) = depth(t) − detour(x). Detours never fall along a
//! path, and the boundary f_t is the first point whose detour reaches the excess of t.

use rsmt_engine::{Draft, Node, ROOT};
use rsmt_geom::{Length, NodeId, Point};

/// A support tree T⁰ in which every boundary is a node.
#[derive(Debug, Default)]
pub(crate) struct Intervals {
    /// The pins come first. Of the derived fields, `length` and `depth` hold.
    pub nodes: Vec<Node>,
    /// The nodes, parents before children.
    pub order: Vec<NodeId>,
    /// f_t for each pin t. Its interval I_t is the path from there down to t.
    pub boundaries: Vec<NodeId>,
    path: Vec<NodeId>,
    cuts: Vec<Cut>,
}

/// A boundary on the edge above the node of this rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    rank: u32,
    depth: Length,
    point: Point,
    sink: NodeId,
}

impl Intervals {
    /// Computes the interval of every sink of `support`.
    pub fn compute(&mut self, support: &Draft) {
        self.find_cuts(support);
        self.nodes.clone_from(&support.nodes);
        self.boundaries.clear();
        self.boundaries.resize(support.terminals, ROOT);
        self.order.clear();
        let mut cuts = self.cuts.iter().peekable();
        for (rank, &id) in (0..).zip(&support.order) {
            while let Some(cut) = cuts.next_if(|cut| cut.rank == rank) {
                let lower = self.nodes[id];
                let upper = self.nodes[lower.parent];
                self.boundaries[cut.sink] = if cut.depth == upper.depth {
                    lower.parent
                } else if cut.depth == lower.depth {
                    id
                } else {
                    let inserted = NodeId::new(self.nodes.len() as u32);
                    let (depth, length) = (cut.depth, cut.depth - upper.depth);
                    self.nodes.push(Node {
                        depth,
                        length,
                        ..Node::steiner(cut.point, lower.parent)
                    });
                    self.nodes[id].parent = inserted;
                    self.nodes[id].length -= length;
                    self.order.push(inserted);
                    inserted
                };
            }
            self.order.push(id);
        }
    }

    fn find_cuts(&mut self, support: &Draft) {
        let root = support.root();
        let detour = |id: NodeId| support[id].depth - root.distance(support[id].point);
        self.cuts.clear();
        self.path.clear();
        self.path.push(ROOT);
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
    pub fn is_sink(&self, node: NodeId) -> bool {
        (1..self.boundaries.len()).contains(&node.index())
    }

    /// The nodes but the root, children before parents, each with its parent.
    pub fn upward(&self) -> impl DoubleEndedIterator<Item = (NodeId, NodeId)> + '_ {
        self.order[1..].iter().rev().map(|&id| (id, self.nodes[id].parent))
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
