//! The tree under construction: unrooted, with the pins as leaves and every Steiner point of
//! degree 3. Edges may have length 0. In this form a table tree fits any part with as many ends.

use std::hint::select_unpredictable;

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::table::{Choice, Grid};

/// The absent neighbour.
pub(crate) const NONE: u32 = u32::MAX;

/// The Steiner points of a tree of nine pins.
pub(crate) const INNER: usize = EXACT_PINS - 2;

#[derive(Clone, Copy, Debug, Default)]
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

    /// Joins two subtrees at `at`, and gives the top of the result. Either may be [`NONE`].
    #[inline]
    pub fn join(&mut self, at: Point, tops: [u32; 2]) -> u32 {
        if tops.contains(&NONE) {
            return tops[0].min(tops[1]);
        }
        let fork = self.push(at, [tops[0], tops[1], NONE]);
        tops.into_iter().for_each(|top| self.hang(top, fork));
        fork
    }

    /// Finishes the tree with an edge from leaf 0 to the `top` of all the rest.
    pub fn close(&mut self, top: u32) {
        self.hang(top, 0);
        self.hang(0, top);
    }

    #[inline]
    fn hang(&mut self, node: u32, parent: u32) {
        let side = if (node as usize) < self.leaves { 0 } else { 2 };
        self.nodes[node as usize].next[side] = parent;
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
        [select_unpredictable(a == from, c, a), select_unpredictable(b == from, c, b)]
    }

    /// Writes a table tree over the first of the nodes `steiner`, and spoils any others that differ from them. It leads
    /// to the grid's names. Gives the Steiner point that each column's pin is to hang from; the
    /// pins themselves are not touched.
    #[inline(always)]
    pub fn place(&mut self, grid: &Grid, choice: Choice, steiner: &[u32; INNER]) -> [u32; 16] {
        let drawing = grid.draw(choice);
        let (mut names, mut parents, mut hooks) = ([0; 16], [0; 16], [0; 16]);
        for (name, &column) in names.iter_mut().zip(&drawing.columns[..EXACT_PINS]) {
            *name = grid.names[usize::from(column)];
        }
        names[grid.pins..][..INNER].copy_from_slice(steiner);
        // Backwards, so that the real entries overwrite the surplus.
        let top = grid.pins - 3;
        for i in (0..INNER).rev() {
            let (at, children) = drawing.steiner[i];
            let (a, b) = (usize::from(children[0]), usize::from(children[1]));
            let parent = select_unpredictable(i == top, names[0], parents[(grid.pins + i) % 16]);
            self.nodes[steiner[i] as usize] = Node { at, next: [names[a], names[b], parent] };
            (parents[a], parents[b]) = (steiner[i], steiner[i]);
        }
        parents[0] = steiner[top];
        for pin in (0..EXACT_PINS).rev() {
            hooks[usize::from(drawing.columns[pin]) % 16] = parents[pin];
        }
        hooks
    }

    /// Like [`place`](Self::place), on new Steiner points.
    #[inline(always)]
    pub fn append(&mut self, grid: &Grid, choice: Choice) -> [u32; 16] {
        let first = self.nodes.len();
        self.nodes.extend_from_slice(&[Node::default(); INNER]);
        let mut steiner = [0; INNER];
        for (node, number) in steiner.iter_mut().zip(first as u32..) {
            *node = number;
        }
        let hooks = self.place(grid, choice, &steiner);
        self.nodes.truncate(first + grid.pins - 2);
        hooks
    }

    /// Becomes the shortest tree over 3 to 9 leaves.
    #[inline(always)]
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
