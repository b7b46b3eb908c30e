//! Tidying and measuring a draft, in one pass up the tree and one down, with no child lists.

use std::hint::select_unpredictable;

use rsmt_geom::{Length, NodeId, Point};

use super::{Draft, Node, ROOT, ids};

/// The name of a Steiner point until it gets its new number. Every terminal's is lower.
const UNNAMED: u32 = u32::MAX;

/// The lists keep the length of the largest draft so far, which saves clearing them.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    notes: Vec<Note>,
    /// Each node's children that are not yet in `upward`. It is all 0 between calls.
    waiting: Vec<u32>,
    /// Children before their parents.
    upward: Vec<NodeId>,
}

/// A node on its way to being settled. One that is not needed is *merged* into its parent.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    point: Point,
    /// Of its edge on the way up, and of its path on the way down.
    length: Length,
    limit: Length,
    parent: NodeId,
    /// Counted from its parent's on the way up. A merged node's children count from here too.
    rank: u32,
    /// It is 0 once the node is merged.
    size: u32,
    /// The number of the node that it becomes, or is merged into.
    name: u32,
    /// Its children with a terminal at or below them. A terminal counts two more.
    branches: u32,
    /// The last of those children.
    child: NodeId,
}

impl Draft {
    /// Gives back the memory that settling uses.
    pub(crate) fn release_scratch(&mut self) {
        self.scratch = Scratch::default();
    }

    /// Drops the Steiner points that do not branch or that lie on a neighbour, and computes every
    /// derived field. No path gets longer. Steiner points get new numbers.
    pub fn settle(&mut self) {
        let (count, Scratch { notes, waiting, upward }) = (self.nodes.len(), &mut self.scratch);
        if notes.len() < count {
            notes.resize(count, Note::default());
            waiting.resize(count, 0);
            upward.resize(count, ROOT);
        }
        let (notes, waiting) = (&mut notes[..count], &mut waiting[..count]);
        begin(&self.nodes, self.terminals, notes, waiting);
        gather(notes, waiting, &mut upward[..count], self.keeps_bends);
        let Note { size, limit, .. } = notes[0];
        self.nodes.truncate(size as usize);
        self.order.resize(size as usize, ROOT);
        (self.nodes[0].size, self.nodes[0].limit, self.order[0]) = (size, limit, ROOT);
        let (nodes, order) = (&mut self.nodes, &mut self.order);
        self.length = hand_down(notes, &upward[..count - 1], self.terminals, nodes, order);
        self.debug_check();
    }
}

#[inline]
fn begin(nodes: &[Node], terminals: usize, notes: &mut [Note], waiting: &mut [u32]) {
    for (id, (node, note)) in nodes.iter().zip(notes).enumerate() {
        note.length = select_unpredictable(node.frozen, node.length, 0);
        (note.point, note.limit, note.parent) = (node.point, node.budget, node.parent);
        (note.name, note.branches) = if id < terminals { (id as u32, 2) } else { (UNNAMED, 0) };
        note.size = 1;
        waiting[node.parent] += 1;
    }
}

/// Writes the nodes that are not merged, parents first, and gives the length of their edges.
#[inline(never)]
fn hand_down(
    notes: &mut [Note],
    upward: &[NodeId],
    terminals: usize,
    nodes: &mut [Node],
    order: &mut [NodeId],
) -> Length {
    let (mut next, mut total) = (terminals as u32, 0);
    for &id in upward.iter().rev() {
        let Note { point, length, limit, parent, rank, size, name, .. } = notes[id];
        let above = notes[parent];
        let (depth, rank) = (above.length + length, above.rank + rank);
        let note = &mut notes[id];
        (note.length, note.rank) = (depth, rank);
        if size == 0 {
            note.name = above.name;
            continue;
        }
        note.name = name.min(next);
        next += u32::from(name == UNNAMED);
        total += length;
        order[rank as usize] = NodeId::new(note.name);
        let node = &mut nodes[note.name as usize];
        (node.point, node.parent) = (point, NodeId::new(above.name));
        (node.length, node.depth, node.limit, node.rank, node.size) =
            (length, depth, limit, rank, size);
    }
    total
}

/// Fills `upward`, and adds each node's subtree to its parent's in that order.
#[inline(never)] // As arguments, the lists are known not to overlap.
fn gather(notes: &mut [Note], waiting: &mut [u32], upward: &mut [NodeId], keeps_bends: bool) {
    let count = notes.len();
    let (waiting, upward) = (&mut waiting[..count], &mut upward[..count]);
    // Writing always and advancing sometimes spares branches that cannot be predicted. The root
    // waits for itself, so it never comes up.
    let mut end = 0;
    for (id, &children) in ids(0..count).zip(waiting.iter()) {
        upward[end] = id;
        end += usize::from(children == 0);
    }
    for next in 0..count - 1 {
        debug_assert!(next < end, "a draft has no cycle");
        let id = upward[next];
        let Note { parent, branches, child, .. } = notes[id];
        waiting[parent] -= 1;
        upward[end] = parent;
        end += usize::from(waiting[parent] == 0);

        if branches == 0 {
            (notes[id].size, notes[id].rank) = (0, 0);
            continue;
        } else if branches == 1 && !keeps_bends {
            // A mere bend takes the place of its child.
            notes[id] = Note { parent, length: 0, ..notes[child] };
            (notes[child].size, notes[child].rank, notes[child].length) = (0, 0, 0);
        }
        let Note { point, length, limit, mut size, name, .. } = notes[id];
        let above = &mut notes[parent];
        let (length, mut rank) = (length.max(point.distance(above.point)), above.size);
        above.limit = above.limit.min(limit - length);
        above.size += size;
        above.branches += 1;
        above.child = id;
        if length == 0 && name.max(above.name) == UNNAMED {
            (above.name, above.size) = (above.name.min(name), above.size - 1);
            above.branches += 1;
            (rank, size) = (rank - 1, 0);
        }
        let note = &mut notes[id];
        (note.length, note.rank, note.size) = (length, rank, size);
    }
    waiting[0] = 0;
}
