//! Tidying and measuring a draft, in a few linear passes with no child lists.

use super::{Draft, Node};

#[derive(Debug, Default)]
pub(super) struct Scratch {
    notes: Vec<Note>,
    /// Children before their parents, until `drop_useless` turns it round.
    upward: Vec<u32>,
    kept: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// Children that are not yet in `upward`.
    waiting: u32,
    /// Children with a terminal at or below them.
    useful: u32,
    /// A terminal child at the same point, which replaces a Steiner point; 0 if there is none.
    twin: u32,
    /// The new number of the node that this one's children hang from.
    hook: u32,
}

impl Draft {
    /// Drops the Steiner points that do not branch or that lie on a neighbour, and computes every
    /// derived field. No path gets longer. Steiner points get new numbers.
    pub fn settle(&mut self) {
        self.sort_upward();
        self.drop_useless();
        self.measure();
    }

    fn sort_upward(&mut self) {
        let (nodes, Scratch { notes, upward, .. }) = (&self.nodes[..], &mut self.scratch);
        notes.clear();
        notes.resize(nodes.len(), Note::default());
        upward.resize(nodes.len() + 1, 0);
        let (notes, upward) = (&mut notes[..], &mut upward[..]);
        for node in &nodes[1..] {
            notes[node.parent as usize].waiting += 1;
        }
        // Writing always and advancing sometimes spares branches that cannot be predicted.
        let mut end = 0;
        for (id, note) in (0..).zip(notes.iter()) {
            upward[end] = id;
            end += usize::from(note.waiting == 0);
        }
        for next in 0..nodes.len() - 1 {
            debug_assert!(next < end, "a draft has no cycle");
            let id = upward[next] as usize;
            let (node, is_terminal) = (&nodes[id], id < self.terminals);
            let is_useful = is_terminal | (notes[id].useful > 0);
            let is_twin =
                is_terminal & (node.point.distance(nodes[node.parent as usize].point) == 0);
            let above = &mut notes[node.parent as usize];
            above.useful += u32::from(is_useful);
            above.twin = above.twin.max(id as u32 * u32::from(is_twin));
            above.waiting -= 1;
            upward[end] = node.parent;
            end += usize::from(above.waiting == 0);
        }
    }

    /// Leaves in `upward` the kept nodes but the root, parents first.
    fn drop_useless(&mut self) {
        let Scratch { notes, upward, kept } = &mut self.scratch;
        let (nodes, terminals) = (&self.nodes[..], self.terminals);
        kept.clear();
        kept.extend_from_slice(&nodes[..terminals]);
        self.order.clear();
        for &id in upward[..nodes.len() - 1].iter().rev() {
            let (node, note) = (&nodes[id as usize], notes[id as usize]);
            let parent = notes[node.parent as usize].hook;
            let hook = if (id as usize) < terminals {
                id
            } else if note.useful < 2 || node.point == kept[parent as usize].point {
                parent
            } else if note.twin != 0 {
                note.twin
            } else {
                kept.push(*node);
                kept.len() as u32 - 1
            };
            notes[id as usize].hook = hook;
            if hook != parent {
                let above = kept[parent as usize].point;
                let node = &mut kept[hook as usize];
                if !node.frozen {
                    node.length = node.point.distance(above);
                }
                (node.parent, node.limit, node.size) = (parent, node.budget, 1);
                self.order.push(hook);
            }
        }
        (kept[0].limit, kept[0].size) = (kept[0].budget, 1);
        std::mem::swap(&mut self.nodes, kept);
        std::mem::swap(&mut self.order, upward);
    }

    fn measure(&mut self) {
        let (nodes, downward) = (&mut self.nodes[..], &self.scratch.upward[..]);
        self.length = 0;
        for &id in downward.iter().rev() {
            let Node { parent, length, limit, size, .. } = nodes[id as usize];
            let above = &mut nodes[parent as usize];
            let offset = above.size;
            above.size += size;
            above.limit = above.limit.min(limit - length);
            nodes[id as usize].rank = offset;
            self.length += length;
        }
        self.order.resize(nodes.len(), 0);
        self.order[0] = 0;
        for &id in downward {
            let Node { depth, rank, .. } = nodes[nodes[id as usize].parent as usize];
            let node = &mut nodes[id as usize];
            node.depth = depth + node.length;
            node.rank += rank;
            self.order[node.rank as usize] = id;
        }
    }
}
