//! The tree that routers edit.

mod check;
mod settle;

use std::ops::Range;

use rsmt_geom::{Length, Net, NodeId, Point, Rect, Tree};

/// The driver's node.
pub const ROOT: NodeId = NodeId::ROOT;

/// The nodes with these numbers.
#[inline]
pub fn ids(numbers: Range<usize>) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
    (numbers.start as u32..numbers.end as u32).map(NodeId::new)
}

/// A node of a [`Draft`], with the edge to its parent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// Where it is.
    pub point: Point,
    /// Its neighbour towards the root.
    pub parent: NodeId,
    /// The edge stands for wire outside the current window: it keeps its ends and its `length`.
    /// The root's edge, to itself, is frozen too.
    pub frozen: bool,
    /// The longest path that this node may have on its own account. Only a terminal has one.
    pub budget: Length,
    /// Derived: the length of the edge.
    pub length: Length,
    /// Derived: the length of the path from the root.
    pub depth: Length,
    /// Derived: the greatest depth at which its whole subtree keeps its budgets.
    pub limit: Length,
    /// Derived: its place in a depth-first order.
    pub rank: u32,
    /// Derived: how many nodes its subtree has. They have the ranks from `rank` on.
    pub size: u32,
}

impl Node {
    /// A node with no budget of its own.
    #[inline]
    pub fn steiner(point: Point, parent: NodeId) -> Self {
        Self { point, parent, budget: Net::UNBOUNDED, limit: Net::UNBOUNDED, ..Self::default() }
    }
}

/// A tree being edited: terminals first, which stay where they are, then Steiner points.
///
/// An edit changes parents and adds Steiner points; [`settle`](Self::settle) then drops what is
/// useless and brings the derived fields up to date. Functions take and leave a draft settled
/// unless they say otherwise.
#[derive(Debug, Default)]
pub struct Draft {
    /// The root is node 0.
    pub nodes: Vec<Node>,
    /// How many nodes are terminals: the pins, or in a window also the ends of frozen edges.
    pub terminals: usize,
    /// Derived: the nodes in depth-first order.
    pub order: Vec<NodeId>,
    /// Derived: the sum of all edges' lengths.
    pub length: Length,
    /// Settling keeps Steiner points that do not branch: among obstacles they say which way a wire
    /// goes. Starting over leaves this as it is.
    pub keeps_bends: bool,
    scratch: settle::Scratch,
}

impl Draft {
    /// Starts over with the star of `net`, unsettled.
    pub fn reset(&mut self, net: &Net) {
        let pins = net.pins().iter().zip(net.budgets());
        self.nodes.clear();
        self.nodes.extend(pins.map(|(&point, &budget)| Node { point, budget, ..Node::default() }));
        self.nodes[0].frozen = true;
        self.terminals = self.nodes.len();
    }

    /// Starts over with `tree`, which has the pins of `net`.
    pub fn load(&mut self, net: &Net, tree: &Tree) {
        self.load_unsettled(net, tree);
        self.settle();
    }

    /// Like [`load`](Self::load), for a first edit that needs no derived field.
    pub fn load_unsettled(&mut self, net: &Net, tree: &Tree) {
        let nodes = tree.points().iter().zip(tree.parents());
        self.nodes.clear();
        self.nodes.extend(nodes.map(|(&point, &parent)| Node::steiner(point, parent)));
        for (node, &budget) in self.nodes.iter_mut().zip(net.budgets()) {
            node.budget = budget;
        }
        self.nodes[0].frozen = true;
        self.terminals = net.pins().len();
    }

    /// Overwrites `tree` with this tree for `net`.
    pub fn store(&self, net: &Net, tree: &mut Tree) {
        tree.reset(net.pins());
        for (id, node) in self.iter().take(self.terminals) {
            tree.set_parent(id, node.parent);
        }
        for node in &self.nodes[self.terminals..] {
            tree.push(node.point, node.parent);
        }
    }

    /// Becomes a copy of `other`, reusing memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.order.clone_from(&other.order);
        self.terminals = other.terminals;
        self.length = other.length;
        self.keeps_bends = other.keeps_bends;
    }

    /// Adds a Steiner point, and leaves the draft unsettled.
    #[inline]
    pub fn add(&mut self, point: Point, parent: NodeId) -> NodeId {
        self.nodes.push(Node::steiner(point, parent));
        NodeId::new(self.nodes.len() as u32 - 1)
    }

    /// Where the driver is.
    #[inline]
    pub fn root(&self) -> Point {
        self[ROOT].point
    }

    /// Whether `node` stays where it is.
    #[inline]
    pub fn is_terminal(&self, node: NodeId) -> bool {
        node.index() < self.terminals
    }

    /// Every node, by number.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &Node)> + Clone {
        ids(0..self.nodes.len()).zip(&self.nodes)
    }

    /// The number of every node but the root, its parent's, and its edge's length, parents first.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize, Length)> + Clone + '_ {
        self.order[1..].iter().map(|&id| (id.index(), self[id].parent.index(), self[id].length))
    }

    /// The children that `node` had when the draft was last settled.
    #[inline]
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let (mut rank, end) = (self[node].rank + 1, self[node].rank + self[node].size);
        std::iter::from_fn(move || {
            let child = *self.order[..end as usize].get(rank as usize)?;
            rank += self[child].size;
            Some(child)
        })
    }

    /// The two ends of the wire that others may join above `node`, the rootward one first.
    /// Of a frozen edge they may join `node` alone.
    #[inline]
    pub fn wire(&self, node: NodeId) -> [NodeId; 2] {
        [if self[node].frozen { node } else { self[node].parent }, node]
    }

    /// Makes a place to hang from at `point`, which is within the box of the [`wire`](Self::wire)
    /// above `node`, and leaves the draft unsettled.
    #[inline]
    pub fn split(&mut self, node: NodeId, point: Point) -> NodeId {
        if self[node].point == point {
            return node;
        }
        let fork = self.add(point, self[node].parent);
        self[node].parent = fork;
        fork
    }

    /// Whether it is no longer than half the perimeter of its terminals' box, as no tree is shorter.
    pub fn meets_lower_bound(&self) -> bool {
        let around = Rect::around(self.nodes[..self.terminals].iter().map(|node| node.point));
        around.is_some_and(|around| self.length <= around.low.distance(around.high))
    }

    /// Whether every budget is kept.
    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.nodes[0].limit >= 0
    }
}

impl std::ops::Index<NodeId> for Draft {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}

impl std::ops::IndexMut<NodeId> for Draft {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node]
    }
}
