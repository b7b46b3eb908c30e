use rsmt_geom::{Length, Point, Rect, Tree};

/// Why a list of nodes is no valid tree for its net.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The nodes end before the pins do.
    #[error("pin {pin} is missing")]
    MissingPin {
        /// The first pin that has no node.
        pin: usize,
    },
    /// A pin's node is not where the pin is.
    #[error("pin {pin} is at {found}, but the net has it at {expected}")]
    MovedPin {
        /// The pin.
        pin: usize,
        /// Its place in the net.
        expected: Point,
        /// Its place in the tree.
        found: Point,
    },
    /// The driver hangs from a node.
    #[error("node 0 is the driver and must be the root, but has the parent {parent}")]
    DriverHasParent {
        /// The parent that it names.
        parent: usize,
    },
    /// A node other than the driver has no parent, so that a part of the tree is loose.
    #[error("node {node} is a second root: nothing joins it to the driver")]
    SecondRoot {
        /// The top of the loose part.
        node: usize,
    },
    /// A node hangs from one that does not exist.
    #[error("node {node} has the parent {parent}, which does not exist")]
    NoSuchParent {
        /// The child.
        node: usize,
        /// The parent that it names.
        parent: usize,
    },
    /// A node is its own ancestor.
    #[error("node {node} and its parent {parent} are on a cycle")]
    Cycle {
        /// The highest-numbered node of the cycle.
        node: usize,
        /// Its parent.
        parent: usize,
    },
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
    /// Among obstacles, an edge has no fixed course.
    #[error("the edge of node {node} is neither horizontal nor vertical")]
    Slanted {
        /// The edge's lower end in the tree.
        node: usize,
    },
    /// An edge enters an obstacle, and not on a pin's stub.
    #[error(
        "the edge of node {node} passes through the obstacle from {} to {}",
        obstacle.low,
        obstacle.high
    )]
    Crossing {
        /// The edge's lower end in the tree.
        node: usize,
        /// One of the obstacles that it enters.
        obstacle: Rect,
    },
}

impl Fault {
    /// The node at fault.
    pub fn node(&self) -> usize {
        match *self {
            Self::MissingPin { pin } | Self::MovedPin { pin, .. } => pin,
            Self::OverBudget { pin, .. } => pin,
            Self::SecondRoot { node } | Self::NoSuchParent { node, .. } => node,
            Self::Cycle { node, .. } | Self::Crossing { node, .. } => node,
            Self::Slanted { node } => node,
            Self::DriverHasParent { .. } => 0,
            Self::TooManyNodes => Tree::MAX_NODES,
        }
    }
}
