//! From an unchecked list of nodes to a tree that can be walked.

use petgraph::unionfind::UnionFind;
use rsmt_geom::{Length, Point, Tree};

use crate::Fault;

/// The Manhattan distance, apart from the routers' own so that one mistake cannot hide itself.
pub(crate) fn manhattan(a: Point, b: Point) -> Length {
    Length::from(a.x.abs_diff(b.x)) + Length::from(a.y.abs_diff(b.y))
}

/// A checked tree. Node 0 is the root, and its own parent.
#[derive(Debug, Default)]
pub(crate) struct Shape {
    pub points: Vec<Point>,
    pub parents: Vec<usize>,
    /// The length of each node's edge to its parent.
    pub edges: Vec<Length>,
    /// The length of each node's path from the root.
    pub paths: Vec<Length>,
    /// All nodes but the root, each before its parent.
    pub upwards: Vec<usize>,
    claimed_parents: Vec<Option<usize>>,
    waiting_children: Vec<u32>,
}

impl Shape {
    /// Takes `nodes` if they are one tree, rooted at node 0, that begins with `pins`.
    pub fn load(
        &mut self,
        pins: &[Point],
        nodes: impl Iterator<Item = (Point, Option<usize>)>,
    ) -> Result<(), Fault> {
        self.points.clear();
        self.claimed_parents.clear();
        for (point, parent) in nodes {
            if self.points.len() == Tree::MAX_NODES {
                return Err(Fault::TooManyNodes);
            }
            self.points.push(point);
            self.claimed_parents.push(parent);
        }
        self.check_pins(pins)?;
        self.check_edges()?;
        self.order();
        self.measure_paths();
        Ok(())
    }

    fn check_pins(&self, pins: &[Point]) -> Result<(), Fault> {
        for (pin, &expected) in pins.iter().enumerate() {
            let &found = self.points.get(pin).ok_or(Fault::MissingPin { pin })?;
            if found != expected {
                return Err(Fault::MovedPin { pin, expected, found });
            }
        }
        Ok(())
    }

    /// n − 1 edges that close no cycle join n nodes, so no part is loose if this passes.
    fn check_edges(&mut self) -> Result<(), Fault> {
        if let Some(parent) = self.claimed_parents[0] {
            return Err(Fault::DriverHasParent { parent });
        }
        let mut parts = UnionFind::<u32>::new(self.points.len());
        self.parents.clear();
        self.parents.push(0);
        for (node, parent) in self.claimed_parents.iter().enumerate().skip(1) {
            let parent = parent.ok_or(Fault::SecondRoot { node })?;
            if parent >= self.points.len() {
                return Err(Fault::NoSuchParent { node, parent });
            }
            if !parts.union(node as u32, parent as u32) {
                return Err(Fault::Cycle { node, parent });
            }
            self.parents.push(parent);
        }
        Ok(())
    }

    /// Peels the tree from its leaves.
    fn order(&mut self) {
        let waiting = &mut self.waiting_children;
        waiting.clear();
        waiting.resize(self.points.len(), 0);
        // The root counts as its own child, and so is never peeled.
        for &parent in &self.parents {
            waiting[parent] += 1;
        }
        self.upwards.clear();
        self.upwards.extend((0..waiting.len()).filter(|&node| waiting[node] == 0));
        for peeled in 0..waiting.len() - 1 {
            let parent = self.parents[self.upwards[peeled]];
            waiting[parent] -= 1;
            if waiting[parent] == 0 {
                self.upwards.push(parent);
            }
        }
    }

    fn measure_paths(&mut self) {
        let ends = self.points.iter().zip(&self.parents);
        self.edges.clear();
        self.edges.extend(ends.map(|(&point, &parent)| manhattan(point, self.points[parent])));
        self.paths.clear();
        self.paths.resize(self.points.len(), 0);
        for &node in self.upwards.iter().rev() {
            self.paths[node] = self.paths[self.parents[node]] + self.edges[node];
        }
    }

    /// The two ends of the edge from `node` to its parent.
    pub fn edge(&self, node: usize) -> (Point, Point) {
        (self.points[node], self.points[self.parents[node]])
    }
}
