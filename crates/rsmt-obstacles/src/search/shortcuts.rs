//! Finds the key paths that a shorter wire could replace, however far from them that lies.
//!
//! One search spreads from all wire at once. Where the fronts of two paths meet there is a link
//! between them, which closes a cycle and could stand in for any path on it. The shortest links
//! are handed out first (Uchoa and Werneck's key-path exchange, with Tarjan's path compression).

use rsmt_engine::{Draft, ROOT, ids};
use rsmt_geom::{Length, NodeId, Point, Rect};

use super::only_child;
use crate::flood::{Flood, Step};
use crate::graph::Graph;

/// A key path, by its lower end, and the box of a shorter wire that joins the same two pieces.
pub(super) type Shortcut = (Point, Rect);

/// What is known about a node.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// The lower end of the key path that its edge is on.
    foot: NodeId,
    /// At a foot: the length of its path, and the upper end.
    length: Length,
    head: NodeId,
    /// A node at or above it. No path between the two still waits for a link.
    skip: NodeId,
}

#[derive(Debug, Default)]
pub(super) struct Shortcuts {
    pub found: Vec<Shortcut>,
    notes: Vec<Note>,
    flood: Flood,
    /// For each vertex that the search has passed: the nearest key path, and its nearest point.
    owners: Vec<(NodeId, Point)>,
    links: Vec<(Length, [(NodeId, Point); 2])>,
}

impl Shortcuts {
    pub fn find(&mut self, graph: &Graph, tree: &Draft) {
        self.trace(tree);
        self.link(graph, tree);
        self.found.clear();
        let notes = &mut self.notes[..];
        for &(length, [a, b]) in &self.links {
            for (mut foot, other) in [(a.0, b.0), (b.0, a.0)] {
                loop {
                    while notes[foot].skip != foot {
                        notes[foot].skip = notes[notes[foot].skip].skip;
                        foot = notes[foot].skip;
                    }
                    if tree[other].rank.wrapping_sub(tree[foot].rank) < tree[foot].size {
                        break;
                    }
                    // A link's own paths would go with it. Local moves see to those.
                    if foot != a.0 && foot != b.0 {
                        if length < notes[foot].length {
                            self.found.push((tree[foot].point, Rect::new(a.1, b.1)));
                        }
                        notes[foot].skip = notes[foot].head;
                    }
                    foot = notes[foot].head;
                }
            }
        }
    }

    fn trace(&mut self, tree: &Draft) {
        self.notes.clear();
        self.notes.extend(ids(0..tree.nodes.len()).map(|id| Note {
            foot: id,
            skip: id,
            ..Note::default()
        }));
        for &id in tree.order[1..].iter().rev() {
            let foot = only_child(tree, id).map_or(id, |child| self.notes[child].foot);
            self.notes[id].foot = foot;
            self.notes[foot].head = tree[id].parent;
            self.notes[foot].length += if tree[id].frozen { 0 } else { tree[id].length };
        }
    }

    /// Lists the links that are shorter than the longest path, the shortest first.
    fn link(&mut self, graph: &Graph, tree: &Draft) {
        let Self { notes, flood, owners, links, .. } = self;
        let longest = notes.iter().map(|note| note.length).max().unwrap_or(0);
        owners.resize(graph.len(), (ROOT, Point::default()));
        flood.clear(graph);
        for (id, node) in tree.iter() {
            let [upper, _] = tree.wire(id);
            for vertex in graph.walk(node.point, tree[upper].point) {
                let at = graph.at(vertex);
                if upper == id || at != tree[upper].point {
                    owners[vertex as usize] = (notes[id].foot, at);
                    flood.seed(vertex);
                }
            }
        }
        flood.spread(graph, |vertex, way, previous| {
            if let Some(&owner) = owners.get(previous as usize) {
                owners[vertex as usize] = owner;
            }
            if 2 * way < longest { Step::Pass } else { Step::Stop }
        });
        links.clear();
        for &a in &flood.reached {
            let (own, way) = (owners[a as usize], flood.distances[a as usize]);
            for b in graph.neighbours(a).filter(|&b| b < a) {
                let (other, back) = (owners[b as usize], flood.distances[b as usize]);
                let length = way.saturating_add(graph.at(a).distance(graph.at(b)) + back);
                if 2 * way.max(back) < longest && length < longest && own.0 != other.0 {
                    links.push((length, [own.min(other), own.max(other)]));
                }
            }
        }
        links.sort_unstable_by_key(|&(length, [a, b])| (a.0, b.0, length, a.1, b.1));
        links.dedup_by_key(|(_, [a, b])| (a.0, b.0));
        links.sort_unstable();
    }
}
