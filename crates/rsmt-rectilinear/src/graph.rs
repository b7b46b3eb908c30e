//! The graph that the wires make, and the tree of its shortest paths to the pins.
//!
//! Every path of the old tree is in the graph, so no shortest path is longer. The graph has no
//! more wire than the old tree, so neither has a part of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rsmt_geom::{Length, NodeId, Point, Tree};

use crate::wires::{Run, Wires, key};

const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
struct Vertex {
    at: Point,
    /// The head of its list of links.
    link: usize,
    depth: Length,
    /// The vertex before it on its shortest path, and whether wire leads there.
    parent: usize,
    drawn: bool,
    /// The first pin that lies here.
    pin: Option<NodeId>,
    /// Whether it leads to a pin, and whether a path to a pin ends, turns or branches here.
    used: bool,
    kept: bool,
    /// Its node in the new tree, or the nearest one above it.
    node: NodeId,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    to: usize,
    next: usize,
    drawn: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    /// The distinct places, by x and then y.
    vertices: Vec<Vertex>,
    links: Vec<Link>,
    /// The vertex of each node of the old tree.
    vertex_of: Vec<usize>,
    places: Vec<(Point, usize)>,
    pins: Vec<Point>,
    heap: BinaryHeap<Reverse<(Length, usize)>>,
    settled: Vec<usize>,
}

impl Graph {
    /// Makes this the graph of `wires`, and of the edges of `tree` that were not `chosen` for them.
    pub fn build(&mut self, tree: &Tree, chosen: &[bool], wires: &Wires) {
        self.place_vertices(tree, &wires.joints);
        self.links.clear();
        let mut places = std::mem::take(&mut self.places);
        places.clear();
        places.extend(self.vertices.iter().map(|vertex| vertex.at).zip(0..));
        self.link_along(&wires.vertical, &places);
        for (at, _) in &mut places {
            *at = Point::new(at.y, at.x);
        }
        places.sort_unstable_by_key(|(at, _)| key(at.x, at.y));
        self.link_along(&wires.horizontal, &places);
        self.places = places;

        for node in (1..chosen.len()).filter(|&node| !chosen[node]) {
            self.link(self.vertex_of[node], self.vertex_of[tree.parents()[node].index()], false);
        }
    }

    fn place_vertices(&mut self, tree: &Tree, joints: &[Point]) {
        self.places.clear();
        self.places.extend(tree.points().iter().copied().zip(0..));
        self.places.extend(joints.iter().map(|&at| (at, NONE)));
        self.places.sort_unstable_by_key(|(at, _)| key(at.x, at.y));
        self.vertices.clear();
        self.vertex_of.resize(tree.points().len(), NONE);
        for same in self.places.chunk_by(|a, b| a.0 == b.0) {
            let nodes = same.iter().map(|&(_, node)| node).filter(|&node| node != NONE);
            nodes.clone().for_each(|node| self.vertex_of[node] = self.vertices.len());
            let pin = nodes.min().filter(|&node| node < tree.pin_count());
            self.vertices.push(Vertex {
                at: same[0].0,
                link: NONE,
                depth: Length::MAX,
                parent: NONE,
                drawn: true,
                pin: pin.map(|pin| NodeId::new(pin as u32)),
                used: pin.is_some(),
                kept: pin.is_some(),
                node: NodeId::ROOT,
            });
        }
    }

    /// Links neighbours on each run. `places` are sorted, with the track as their x.
    fn link_along(&mut self, runs: &[Run], places: &[(Point, usize)]) {
        let mut next = 0;
        for run in runs {
            // Each end of a run is a node of the old tree or a corner, and so is among the places.
            while places[next].0 != Point::new(run.track, run.low) {
                next += 1;
            }
            while places[next].0.y != run.high {
                self.link(places[next].1, places[next + 1].1, true);
                next += 1;
            }
        }
    }

    fn link(&mut self, a: usize, b: usize, drawn: bool) {
        for (from, to) in [(a, b), (b, a)] {
            let next = std::mem::replace(&mut self.vertices[from].link, self.links.len());
            self.links.push(Link { to, next, drawn });
        }
    }

    /// Replaces `tree` by the shortest paths to its pins, and says which of its edges are `drawn`.
    pub fn shortest_path_tree(&mut self, tree: &mut Tree, drawn: &mut Vec<bool>) {
        self.search();
        self.prune();

        self.pins.clear();
        self.pins.extend_from_slice(&tree.points()[..tree.pin_count()]);
        tree.reset(&self.pins);
        drawn.clear();
        drawn.resize(self.pins.len(), true);
        for &index in &self.settled[1..] {
            let vertex = self.vertices[index];
            let above = self.vertices[vertex.parent].node;
            self.vertices[index].node = if let Some(pin) = vertex.pin {
                tree.set_parent(pin, above);
                drawn[pin.index()] = vertex.drawn;
                pin
            } else if vertex.kept {
                drawn.push(vertex.drawn);
                tree.push(vertex.at, above)
            } else {
                above
            };
        }
        for (pin, &vertex) in (0..self.pins.len() as u32).map(NodeId::new).zip(&self.vertex_of) {
            let first = self.vertices[vertex].node;
            if first != pin {
                tree.set_parent(pin, first);
            }
        }
    }

    /// Dijkstra's search from the driver. Of equal paths it takes the one whose last link is
    /// shortest, since that link may be all the wire that the vertex costs.
    fn search(&mut self) {
        let root = self.vertex_of[0];
        self.vertices[root].depth = 0;
        self.heap.push(Reverse((0, root)));
        self.settled.clear();
        while let Some(Reverse((depth, index))) = self.heap.pop() {
            let from = self.vertices[index];
            if depth > from.depth {
                continue;
            }
            self.settled.push(index);
            let mut next = from.link;
            while let Some(link) = self.links.get(next) {
                next = link.next;
                let to = &mut self.vertices[link.to];
                let through = depth + from.at.distance(to.at);
                if through < to.depth {
                    self.heap.push(Reverse((through, link.to)));
                }
                // Links come newest first, so wire replaces an undrawn edge between the same ends.
                if through <= to.depth && link.to != index {
                    (to.depth, to.parent, to.drawn) = (through, index, link.drawn);
                }
            }
        }
    }

    /// Marks the vertices that lead to a pin, and those among them that must be nodes.
    fn prune(&mut self) {
        for &index in self.settled[1..].iter().rev() {
            let child = self.vertices[index];
            if child.used {
                let parent = self.vertices[child.parent];
                let straight = self.vertices.get(parent.parent).is_some_and(|above| {
                    child.drawn
                        && parent.drawn
                        && (above.at.x == child.at.x || above.at.y == child.at.y)
                });
                self.vertices[child.parent].kept |= parent.used || !straight;
                self.vertices[child.parent].used = true;
            }
        }
    }
}
