//! The tree under construction: unrooted, with the pins as leaves and every Steiner point of
//! degree 3. Edges may have length 0. In this form a table tree fits any part with as many ends.

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::table::{Choice, Grid};

/// The absent neighbour.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub at: Point,
    /// The neighbours. A leaf has only the first.
    pub next: [u32; 3],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Topology {
    /// The leaves, then the Steiner points.
    pub nodes: Vec<Node>,
    pub leaves: usize,
}

impl Topology {
    /// Starts again from unconnected leaves.
    pub fn reset(&mut self, leaves: &[Point]) {
        self.leaves = leaves.len();
        self.nodes.clear();
        self.nodes.extend(leaves.iter().map(|&at| Node { at, next: [NONE; 3] }));
    }

    #[inline]
    pub fn at(&self, node: u32) -> Point {
        self.nodes[node as usize].at
    }

    /// Adds a Steiner point. Its neighbours do not learn of it.
    #[inline]
    pub fn push(&mut self, at: Point, next: [u32; 3]) -> u32 {
        self.nodes.push(Node { at, next });
        self.nodes.len() as u32 - 1
    }

    /// Replaces `old` by `new` among the neighbours of `node`.
    #[inline]
    pub fn relink(&mut self, node: u32, old: u32, new: u32) {
        let next = &mut self.nodes[node as usize].next;
        next[usize::from(next[0] != old) << usize::from(next[1] != old)] = new;
    }

    /// The two neighbours of Steiner point `node` other than `from`.
    #[inline]
    pub fn onwards(&self, node: u32, from: u32) -> [u32; 2] {
        let [a, b, c] = self.nodes[node as usize].next;
        [if a == from { c } else { a }, if b == from { c } else { b }]
    }

    /// Writes a table tree over the nodes `steiner`, leading to the grid's names. Gives the
    /// Steiner point that each column's pin is to hang from; the pins themselves are not touched.
    #[inline]
    pub fn place(&mut self, grid: &Grid, choice: Choice, steiner: &[u32]) -> [u32; EXACT_PINS] {
        let drawing = grid.draw(choice);
        let (mut names, mut parents) = ([0; 16], [0; 16]);
        for (name, &column) in names.iter_mut().zip(&drawing.columns) {
            *name = grid.names[usize::from(column)];
        }
        names[grid.pins..][..steiner.len()].copy_from_slice(steiner);
        for ((at, [a, b]), &node) in drawing.steiner.zip(steiner) {
            self.nodes[node as usize] = Node { at, next: [names[a], names[b], names[0]] };
            (parents[a], parents[b], parents[0]) = (node, node, node);
        }
        for (&node, &parent) in steiner[..steiner.len() - 1].iter().zip(&parents[grid.pins..]) {
            self.nodes[node as usize].next[2] = parent;
        }
        let mut hooks = [0; EXACT_PINS];
        for (&column, parent) in drawing.columns[..grid.pins].iter().zip(parents) {
            hooks[usize::from(column)] = parent;
        }
        hooks
    }

    /// Like [`place`](Self::place), on new Steiner points.
    #[inline]
    pub fn append(&mut self, grid: &Grid, choice: Choice) -> [u32; EXACT_PINS] {
        let first = self.nodes.len();
        self.nodes.resize(first + grid.pins - 2, self.nodes[0]);
        let steiner: [u32; EXACT_PINS - 2] = std::array::from_fn(|i| (first + i) as u32);
        self.place(grid, choice, &steiner[..grid.pins - 2])
    }

    /// Becomes the shortest tree over 3 to 9 leaves.
    pub fn look_up(&mut self, leaves: &[Point]) {
        self.reset(leaves);
        let grid = Grid::new(leaves);
        let hooks = self.append(&grid, grid.choose());
        for (&leaf, hook) in grid.names[..leaves.len()].iter().zip(hooks) {
            self.nodes[leaf as usize].next[0] = hook;
        }
    }

    /// The sum of the edges' lengths.
    pub fn length(&self) -> Length {
        let (leaves, steiner) = self.nodes.split_at(self.leaves);
        let edge = |node: &Node, side: usize| node.at.distance(self.at(node.next[side]));
        let twice = leaves.iter().map(|node| edge(node, 0)).sum::<Length>()
            + steiner.iter().map(|n| edge(n, 0) + edge(n, 1) + edge(n, 2)).sum::<Length>();
        twice / 2
    }
}
