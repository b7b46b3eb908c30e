//! From a spanning tree to a Steiner tree: two edges that meet at a node and overlap are joined at
//! the median of their three ends, greatest gain first. No path gets longer.

use std::collections::BinaryHeap;
use std::iter::successors;

use rsmt_geom::{Length, NodeId, Point, Tree};

/// All pairs of a node's edges are tried, so a node with more children is thinned out first.
const MOST_CHILDREN: usize = 16;

/// Ends a list of children. It is the root's number, and the root is nobody's child.
const END: u32 = 0;

#[derive(Clone, Copy, Debug)]
struct Node {
    at: Point,
    parent: u32,
    first_child: u32,
    next_sibling: u32,
}

#[derive(Debug, Default)]
pub(super) struct Overlaps {
    nodes: Vec<Node>,
    /// Nodes by their best gain, which may have fallen since.
    queue: BinaryHeap<(Length, u32)>,
    ends: Vec<u32>,
}

impl Overlaps {
    /// Writes the Steiner tree for the spanning tree that `parents` describes.
    pub fn join(&mut self, pins: &[Point], parents: &[u32], tree: &mut Tree) {
        let node = |(&at, &parent)| Node { at, parent, first_child: END, next_sibling: END };
        self.nodes.clear();
        self.nodes.extend(pins.iter().zip(parents).map(node));
        for (pin, &parent) in (0..).zip(parents).filter(|(pin, parent)| {
            // An edge of length 0 overlaps nothing, so no list needs it.
            pins[*pin as usize] != pins[**parent as usize]
        }) {
            self.attach(pin, parent);
        }
        if pins.len() > MOST_CHILDREN {
            (0..pins.len() as u32).for_each(|pin| self.thin_out(pin));
        }
        (0..self.nodes.len() as u32).for_each(|node| self.enqueue(node));
        while let Some((promised, node)) = self.queue.pop() {
            let (gain, [a, b]) = self.best_pair(node);
            if gain == promised {
                let fork = self.join_pair(node, a, b);
                self.enqueue(fork);
            }
            self.enqueue(node);
        }
        self.write(pins, tree);
    }

    fn node(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn children(nodes: &[Node], node: u32) -> impl Iterator<Item = u32> {
        let next = |&child: &u32| Some(nodes[child as usize].next_sibling);
        successors(Some(nodes[node as usize].first_child), next).take_while(|&child| child != END)
    }

    fn attach(&mut self, child: u32, parent: u32) {
        let next_sibling = std::mem::replace(&mut self.node(parent).first_child, child);
        *self.node(child) = Node { parent, next_sibling, ..*self.node(child) };
    }

    fn rehang(&mut self, child: u32, to: u32) {
        let Node { parent, next_sibling, .. } = *self.node(child);
        let before = Self::children(&self.nodes, parent).take_while(|&other| other != child).last();
        match before {
            Some(before) => self.node(before).next_sibling = next_sibling,
            None => self.node(parent).first_child = next_sibling,
        }
        self.attach(child, to);
    }

    fn enqueue(&mut self, node: u32) {
        let (gain, _) = self.best_pair(node);
        if gain > 0 {
            self.queue.push((gain, node));
        }
    }

    /// The greatest overlap at `node`, and the far ends of its edges. The second is a child.
    fn best_pair(&self, node: u32) -> (Length, [u32; 2]) {
        let Node { at, parent, .. } = self.nodes[node as usize];
        let mut best = (0, [END; 2]);
        for b in Self::children(&self.nodes, node) {
            let earlier = Self::children(&self.nodes, node).take_while(|&a| a != b);
            [parent].into_iter().chain(earlier).for_each(|a| {
                let fork = at.median(self.nodes[a as usize].at, self.nodes[b as usize].at);
                let gain = at.distance(fork);
                best = std::hint::select_unpredictable(gain > best.0, (gain, [a, b]), best);
            });
        }
        best
    }

    /// Joins the edges from `node` to its neighbour `a` and its child `b`. Gives their fork.
    fn join_pair(&mut self, node: u32, a: u32, b: u32) -> u32 {
        let at = self.node(node).at.median(self.node(a).at, self.node(b).at);
        let chain = if a == self.node(node).parent { [a, node, b] } else { [node, a, b] };
        let fork = [a, b].into_iter().find(|&end| self.node(end).at == at).unwrap_or_else(|| {
            self.nodes.push(Node { at, parent: END, first_child: END, next_sibling: END });
            let fork = self.nodes.len() as u32 - 1;
            self.attach(fork, chain[0]);
            fork
        });
        if fork == b {
            self.rehang(b, chain[0]);
        }
        for lower in chain[1..].iter().copied().filter(|&lower| lower != fork) {
            self.rehang(lower, fork);
        }
        fork
    }

    /// Joins children that are neighbours by angle two by two, until few are left.
    fn thin_out(&mut self, node: u32) {
        while Self::children(&self.nodes, node).nth(MOST_CHILDREN).is_some() {
            let (mut ends, centre) = (std::mem::take(&mut self.ends), self.node(node).at);
            ends.clear();
            ends.extend(Self::children(&self.nodes, node));
            ends.sort_unstable_by_key(|&end| (angle(centre, self.nodes[end as usize].at), end));
            self.node(node).first_child = END;
            for pair in ends.chunks(2) {
                pair.iter().for_each(|&end| self.attach(end, node));
                if let [a, b] = *pair
                    && centre.median(self.node(a).at, self.node(b).at) != centre
                {
                    self.join_pair(node, a, b);
                }
            }
            self.ends = ends;
        }
    }

    /// Leaves out the Steiner points that no longer branch.
    fn write(&mut self, pins: &[Point], tree: &mut Tree) {
        let (nodes, numbers) = (&self.nodes[..], &mut self.ends);
        tree.reset(pins);
        numbers.clear();
        numbers.extend(0..pins.len() as u32);
        numbers.extend((pins.len()..nodes.len()).map(|node| {
            let branches = Self::children(nodes, node as u32).nth(1).is_some();
            if branches { tree.push(nodes[node].at, NodeId::ROOT).index() as u32 } else { END }
        }));
        for (node, &number) in nodes.iter().zip(&*numbers).filter(|(_, number)| **number != END) {
            let mut parent = node.parent as usize;
            while parent != 0 && numbers[parent] == END {
                parent = nodes[parent].parent as usize;
            }
            tree.set_parent(NodeId::new(number), NodeId::new(numbers[parent]));
        }
    }
}

/// A key that grows with the angle of `point` around `centre`, from which it differs.
fn angle(centre: Point, point: Point) -> (bool, Length) {
    // The rise has 33 bits, which leaves 30 for the fraction.
    let rise = ((Length::from(point.y) - Length::from(centre.y)) << 30) / centre.distance(point);
    if point.x >= centre.x { (false, rise) } else { (true, -rise) }
}
