//! One move: take out a few key paths, which run between pins and branches, and join the pieces
//! to the tree again one by one. That covers exchanging a path, and moving, adding or removing a
//! Steiner point.
//!
//! ```text
//!   a ──┐ ┌───┐ ┌── b        a   ┌───┐   b        a ────┬───┬──── b
//!       │ │///│ │                │///│                  │///│
//!       └─┴─┬─┴─┘       →        └───┘       →          ├───┘
//!           │                                           │
//!         tree                   tree                  tree
//! ```

use rsmt_engine::{Draft, ROOT};
use rsmt_geom::{Length, Net, NodeId, Point, Rect};

use super::maze::{Edge, Maze, Wish};
use crate::flood::FAR;
use crate::graph::Graph;
use crate::index::gap;

#[derive(Clone, Copy, Debug)]
struct Note {
    /// The top of its piece, which is the root once it is part of the tree. None if it is gone.
    top: Option<NodeId>,
    is_cut: bool,
    children: u32,
    /// The two tightest limits on its depth, among its own and its children's.
    below: [Length; 2],
    /// The limit on its parent's depth from all of the piece that is not below it.
    above: Length,
}

#[derive(Debug, Default)]
pub(super) struct Trial {
    /// Unsettled, but its `length` is kept up, and the `depth` of the nodes in the tree.
    pub draft: Draft,
    /// The tops of the pieces that are still loose.
    pub loose: Vec<NodeId>,
    /// The nodes that the root reaches.
    rooted: Vec<NodeId>,
    notes: Vec<Note>,
    maze: Maze,
}

impl Trial {
    /// Starts over with `tree`, less the edges above `cuts` and what is useless without them.
    pub fn ruin(&mut self, tree: &Draft, cuts: impl Iterator<Item = NodeId>) {
        self.draft.copy_from(tree);
        self.notes.clear();
        self.notes.extend(tree.nodes.iter().map(|node| Note {
            top: None,
            is_cut: false,
            children: 0,
            below: [node.budget, Net::UNBOUNDED],
            above: Net::UNBOUNDED,
        }));
        let notes = &mut self.notes[..];
        cuts.for_each(|cut| notes[cut].is_cut = true);
        for &id in tree.order[1..].iter().rev() {
            let note = &mut notes[id];
            note.is_cut |= !tree.is_terminal(id) & (note.children == 0);
            if !note.is_cut {
                let limit = note.below[0] - tree[id].length;
                let Note { children, below, .. } = &mut notes[tree[id].parent];
                *below = [below[0].min(limit), below[1].min(below[0].max(limit))];
                *children += 1;
            }
        }
        self.loose.clear();
        self.rooted.clear();
        self.rooted.push(ROOT);
        notes[ROOT].top = Some(ROOT);
        self.draft.length = 0;
        for &id in &tree.order[1..] {
            let (node, over) = (&tree[id], notes[tree[id].parent]);
            let note = &mut notes[id];
            note.is_cut |= over.top.is_none();
            if !note.is_cut {
                note.top = over.top;
                self.draft.length += node.length;
                if over.top == Some(ROOT) {
                    self.rooted.push(id);
                    continue;
                }
                let is_tightest = over.below[0] == note.below[0] - node.length;
                let higher = over.above - if over.is_cut { 0 } else { tree[node.parent].length };
                // A frozen edge cannot be turned round, so no wire may enter below it.
                note.above =
                    if node.frozen { -1 } else { higher.min(over.below[usize::from(is_tightest)]) };
            } else if tree.is_terminal(id) || note.children > 1 {
                note.top = Some(id);
                self.loose.push(id);
            }
        }
    }

    /// Joins the piece under `top` to the tree, at edges that meet `area`. Returns whether it could.
    pub fn join(
        &mut self,
        graph: &Graph,
        tree: &Draft,
        top: NodeId,
        area: (Rect, Length),
        wish: Wish,
    ) -> bool {
        let Self { draft, notes, maze, .. } = self;
        let edge = |node: NodeId, upper: NodeId, depth: Length, limits: [Length; 2]| {
            let wire = Rect::new(draft[upper].point, draft[node].point);
            Edge { node, wire, upper: draft[upper].point, depth, limits, least: FAR }
        };
        let is_near = |edge: &Edge| gap(edge.wire, area.0) <= area.1;
        let members = &tree.order[tree[top].rank as usize + 1..][..tree[top].size as usize - 1];
        let entries =
            members.iter().filter(|&&id| notes[id].top == Some(top) && notes[id].above >= 0);
        let entries = entries.map(|&id| {
            let (note, node) = (&notes[id], &tree[id]);
            let depth = tree[node.parent].depth - tree[top].depth;
            edge(id, node.parent, depth, [note.below[0] - node.length, note.above])
        });
        maze.sources.clear();
        maze.sources.push(edge(top, top, 0, [notes[top].below[0]; 2]));
        maze.sources.extend(entries.filter(is_near));
        let hooks = self.rooted.iter().map(|&id| {
            let [upper, _] = draft.wire(id);
            edge(id, upper, draft[upper].depth, [0; 2])
        });
        maze.targets.clear();
        maze.targets.extend(hooks.filter(is_near));

        let Some([target, source]) = maze.connect(graph, wish) else { return false };
        let entry = self.lay(target, source);
        self.turn(entry, top);
        for &id in members {
            if self.notes[id].top == Some(top) {
                self.root(id);
            }
        }
        true
    }

    /// Adds the maze's wire. Returns its last bend or its hook, and the node that it enters at.
    fn lay(&mut self, target: NodeId, source: NodeId) -> [NodeId; 2] {
        let wire = std::mem::take(&mut self.maze.wire);
        let mut last = self.draft.split(target, wire[0]);
        if last != target {
            self.root(last);
        }
        for &bend in wire[..wire.len() - 1].iter().skip(1) {
            last = self.draft.add(bend, last);
            self.root(last);
        }
        self.draft.length += wire.windows(2).map(|ends| ends[0].distance(ends[1])).sum::<Length>();
        let end: Point = wire[wire.len() - 1];
        self.maze.wire = wire;
        [last, self.draft.split(source, end)]
    }

    /// Hangs `node` from `parent`, and turns round the edges from it up to `top`.
    fn turn(&mut self, [mut parent, mut node]: [NodeId; 2], top: NodeId) {
        while parent != top {
            let next = std::mem::replace(&mut self.draft[node].parent, parent);
            self.root(node);
            (parent, node) = (node, next);
        }
    }

    /// Counts `id`, whose parent is part of the tree, as a part too.
    fn root(&mut self, id: NodeId) {
        let (node, above) = (&self.draft[id], &self.draft[self.draft[id].parent]);
        let length = if node.frozen { node.length } else { node.point.distance(above.point) };
        self.draft[id].depth = above.depth + length;
        self.rooted.push(id);
        if let Some(note) = self.notes.get_mut(id.index()) {
            note.top = Some(ROOT);
        }
    }
}
