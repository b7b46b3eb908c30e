use std::fmt;
use std::ops::{Index, IndexMut};

use crate::{Length, Net, Point};

/// The number of a node in a [`Tree`]. A pin's node has the pin's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The driver's node.
    pub const ROOT: Self = Self(0);

    /// The node with this number.
    #[inline]
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// The node's place in [`Tree::points`] and [`Tree::parents`].
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

macro_rules! index_by_node {
    ($($list:ty),*) => {$(
        impl<T> Index<NodeId> for $list {
            type Output = T;

            #[inline]
            fn index(&self, node: NodeId) -> &T {
                &self[node.index()]
            }
        }

        impl<T> IndexMut<NodeId> for $list {
            #[inline]
            fn index_mut(&mut self, node: NodeId) -> &mut T {
                &mut self[node.index()]
            }
        }
    )*};
}

index_by_node!([T], Vec<T>);

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A tree rooted at the driver: the pins in their net's order, then the Steiner points.
///
/// An edge that is not axis-parallel stands for any shortest rectilinear wire between its ends.
/// The default tree is empty, and is there to be filled by a [`Router`](crate::Router).
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tree {
    points: Vec<Point>,
    parents: Vec<NodeId>,
    pins: usize,
}

/// Why nodes do not make a [`Tree`], or why a tree does not serve a net.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// The tree lacks a pin, or has it elsewhere than the net.
    #[error("pin {0} is missing or moved")]
    Pin(usize),
    /// Node 0 has a parent, another node has none, or a parent does not exist.
    #[error(
        "node {0} has a wrong parent: node 0 has none, and each other node has one in the tree"
    )]
    Parent(usize),
    /// The node's ancestors do not lead to the root.
    #[error("node {0} is on a cycle, or hangs from one")]
    Cycle(usize),
    /// There are more than [`Tree::MAX_NODES`] nodes.
    #[error("a tree may have at most {} nodes", Tree::MAX_NODES)]
    TooManyNodes,
    /// A sink's path is too long.
    #[error("the path to pin {pin} is {path} long, over its budget of {budget}")]
    OverBudget {
        /// The sink.
        pin: usize,
        /// The length of its path from the driver.
        path: Length,
        /// The longest path that it may have.
        budget: Length,
    },
}

impl Tree {
    /// The most nodes that [`from_nodes`](Self::from_nodes) takes.
    pub const MAX_NODES: usize = 16 * Net::MAX_PINS;

    /// A tree from each node's place and parent. The first `pins` nodes are the pins.
    pub fn from_nodes<P: Into<Point>>(
        pins: usize,
        nodes: impl IntoIterator<Item = (P, Option<usize>)>,
    ) -> Result<Self, TreeError> {
        let mut tree = Self { pins, ..Self::default() };
        for (node, (point, parent)) in nodes.into_iter().enumerate() {
            if node == Self::MAX_NODES {
                return Err(TreeError::TooManyNodes);
            }
            let number = u32::try_from(parent.unwrap_or(0)).ok();
            let number = number.filter(|_| parent.is_none() == (node == 0));
            tree.push(point.into(), NodeId(number.ok_or(TreeError::Parent(node))?));
        }
        let nodes = tree.points.len();
        if pins == 0 || nodes < pins {
            return Err(TreeError::Pin(nodes.min(pins)));
        }
        if let Some(node) = tree.parents.iter().position(|parent| parent.index() >= nodes) {
            return Err(TreeError::Parent(node));
        }
        tree.depths()?;
        Ok(tree)
    }

    /// How many of the nodes are pins.
    #[inline]
    pub fn pin_count(&self) -> usize {
        self.pins
    }

    /// Where each node is.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Each node's neighbour towards the root. The root's entry is the root itself.
    #[inline]
    pub fn parents(&self) -> &[NodeId] {
        &self.parents
    }

    /// Each node in order, with its place and its parent's index: what
    /// [`from_nodes`](Self::from_nodes) takes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (Point, Option<usize>)> + '_ {
        let nodes = self.points.iter().zip(&self.parents).enumerate();
        nodes.map(|(node, (&point, parent))| (point, (node != 0).then(|| parent.index())))
    }

    /// The sum of the edges' Manhattan lengths.
    pub fn edge_length(&self) -> Length {
        let edges = self.points.iter().zip(&self.parents);
        edges.map(|(point, parent)| point.distance(self.points[parent.index()])).sum()
    }

    /// The length of the path from the root to each node.
    pub fn path_lengths(&self) -> Vec<Length> {
        self.depths().expect("a tree has no cycle")
    }

    /// The Elmore delay of each pin in picoseconds, the driver's resistance included, if `net` has
    /// [electrical values](Net::set_electrical) and as many pins as this tree.
    pub fn delays_ps(&self, net: &Net) -> Option<Vec<f64>> {
        let electrical = net.electrical().filter(|_| net.pins().len() == self.pins)?;
        let mut downward = Vec::with_capacity(self.points.len());
        self.walk(|node, parent, length| downward.push((node, parent, length))).ok()?;
        let mut values = net.loads().to_vec();
        values.resize(self.points.len(), 0.0);
        electrical.elmore(downward.iter().copied(), &mut values);
        values.truncate(self.pins);
        Some(values)
    }

    /// Checks that this tree has the pins of `net`, whatever its budgets.
    pub fn check_pins(&self, net: &Net) -> Result<(), TreeError> {
        let own = &self.points[..self.pins];
        match (0..own.len().max(net.pins().len())).find(|&i| own.get(i) != net.pins().get(i)) {
            Some(pin) => Err(TreeError::Pin(pin)),
            None => Ok(()),
        }
    }

    /// Checks that this tree has the pins of `net` and keeps its budgets.
    pub fn check(&self, net: &Net) -> Result<(), TreeError> {
        self.check_pins(net)?;
        for (pin, (path, &budget)) in self.depths()?.into_iter().zip(net.budgets()).enumerate() {
            if path > budget {
                return Err(TreeError::OverBudget { pin, path, budget });
            }
        }
        Ok(())
    }

    fn depths(&self) -> Result<Vec<Length>, TreeError> {
        self.walk(|_, _, _| {})
    }

    /// Visits each edge's node, parent and length, parents first. Returns the depths.
    fn walk(&self, mut visit: impl FnMut(usize, usize, Length)) -> Result<Vec<Length>, TreeError> {
        let nodes = self.points.len();
        let mut depths: Vec<Length> = (0..nodes).map(|node| -Length::from(node != 0)).collect();
        let mut pending = Vec::new();
        for start in 0..nodes {
            let mut known = start;
            while depths[known] < 0 {
                if pending.len() == nodes {
                    return Err(TreeError::Cycle(start));
                }
                pending.push(known);
                known = self.parents[known].index();
            }
            while let Some(node) = pending.pop() {
                let length = self.points[node].distance(self.points[known]);
                visit(node, known, length);
                depths[node] = depths[known] + length;
                known = node;
            }
        }
        Ok(depths)
    }
}

/// Unchecked construction for the routers of this workspace. It is not part of the stable
/// interface, and its caller must leave a tree behind.
#[doc(hidden)]
impl Tree {
    /// Makes this the star of `pins`.
    #[inline]
    pub fn reset(&mut self, pins: &[Point]) {
        self.pins = pins.len();
        self.points.clear();
        self.points.extend_from_slice(pins);
        self.parents.clear();
        self.parents.resize(pins.len(), NodeId::ROOT);
    }

    /// Adds a Steiner point.
    #[inline]
    pub fn push(&mut self, point: Point, parent: NodeId) -> NodeId {
        self.points.push(point);
        self.parents.push(parent);
        NodeId(self.points.len() as u32 - 1)
    }

    /// Hangs `node` from `parent`.
    #[inline]
    pub fn set_parent(&mut self, node: NodeId, parent: NodeId) {
        self.parents[node.index()] = parent;
    }
}

// Written out so that `clone_from` reuses memory.
impl Clone for Tree {
    fn clone(&self) -> Self {
        Self { points: self.points.clone(), parents: self.parents.clone(), pins: self.pins }
    }

    fn clone_from(&mut self, source: &Self) {
        self.points.clone_from(&source.points);
        self.parents.clone_from(&source.parents);
        self.pins = source.pins;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(pins: usize, parents: &[Option<usize>]) -> Result<Tree, TreeError> {
        Tree::from_nodes(pins, parents.iter().zip(0..).map(|(&parent, x)| ((x, 0), parent)))
    }

    #[test]
    fn damaged_node_lists_are_refused() {
        assert_eq!(row(3, &[None, Some(0)]), Err(TreeError::Pin(2)));
        assert_eq!(row(2, &[Some(1), Some(0)]), Err(TreeError::Parent(0)));
        assert_eq!(row(2, &[None, None]), Err(TreeError::Parent(1)));
        assert_eq!(row(2, &[None, Some(2)]), Err(TreeError::Parent(1)));
        assert_eq!(row(2, &[None, Some(2), Some(1)]), Err(TreeError::Cycle(1)));
    }

    #[test]
    fn a_tree_is_checked_against_its_net() {
        let tree = row(2, &[None, Some(2), Some(0)]).unwrap();
        assert_eq!(tree.path_lengths(), [0, 3, 2]);
        let mut net = Net::new([(0, 0), (1, 0)]).unwrap();
        net.set_budget(1, 3).unwrap();
        assert_eq!(tree.check(&net), Ok(()));
        net.set_budget(1, 2).unwrap();
        assert_eq!(tree.check(&net), Err(TreeError::OverBudget { pin: 1, path: 3, budget: 2 }));
        assert_eq!(tree.check(&Net::new([(0, 0), (1, 1)]).unwrap()), Err(TreeError::Pin(1)));
    }
}
