//! Tidying and measuring a draft, in a few linear passes with no child lists.

use rsmt_geom::NodeId;

use super::{Draft, Node, ROOT, ids};

#[derive(Debug, Default)]
pub(super) struct Scratch {
    notes: Vec<Note>,
    /// Children before their parents, until `drop_useless` turns it round.
    upward: Vec<NodeId>,
    kept: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// Children that are not yet in `upward`.
    waiting: u32,
    /// Children with a terminal at or below them.
    useful: u32,
    /// A terminal child at the same point, which replaces a Steiner point; the root if there is none.
    twin: NodeId,
    /// The new number of the node that this one's children hang from.
    hook: NodeId,
}

impl Draft {
    /// Drops the Steiner points that do not branch or that lie on a neighbour, and computes every
    /// derived field. No path gets longer. Steiner points get new numbers.
    pub fn settle(&mut self) {
        self.sort_upward();
        self.drop_useless();
        self.measure();
        self.debug_check();
    }

    /// The fewest children that a Steiner point may have.
    pub(super) fn least_children(&self) -> u32 {
        2 - u32::from(self.keeps_bends)
    }

    fn sort_upward(&mut self) {
        let (nodes, Scratch { notes, upward, .. }) = (&self.nodes[..], &mut self.scratch);
        notes.clear();
        notes.resize(nodes.len(), Note::default());
        upward.resize(nodes.len() + 1, ROOT);
        let (notes, upward) = (&mut notes[..], &mut upward[..]);
        for node in &nodes[1..] {
            notes[node.parent].waiting += 1;
        }
        // Writing always and advancing sometimes spares branches that cannot be predicted.
        let mut end = 0;
        for (id, note) in ids(0..notes.len()).zip(notes.iter()) {
            upward[end] = id;
            end += usize::from(note.waiting == 0);
        }
        for next in 0..nodes.len() - 1 {
            debug_assert!(next < end, "a draft has no cycle");
            let id = upward[next];
            let (node, is_terminal) = (&nodes[id], id.index() < self.terminals);
            let is_useful = is_terminal | (notes[id].useful > 0);
            let is_twin = is_terminal & (node.point.distance(nodes[node.parent].point) == 0);
            let above = &mut notes[node.parent];
            above.useful += u32::from(is_useful);
            above.twin = above.twin.max(NodeId::new(id.index() as u32 * u32::from(is_twin)));
            above.waiting -= 1;
            upward[end] = node.parent;
            end += usize::from(above.waiting == 0);
        }
    }

    /// Leaves in `upward` the kept nodes but the root, parents first.
    fn drop_useless(&mut self) {
        let least = self.least_children();
        let Scratch { notes, upward, kept } = &mut self.scratch;
        let (nodes, terminals) = (&self.nodes[..], self.terminals);
        kept.clear();
        kept.extend_from_slice(&nodes[..terminals]);
        self.order.clear();
        for &id in upward[..nodes.len() - 1].iter().rev() {
            let (node, note) = (&nodes[id], notes[id]);
            let parent = notes[node.parent].hook;
            let hook = if id.index() < terminals {
                id
            } else if note.useful < least || node.point == kept[parent].point {
                parent
            } else if note.twin != ROOT {
                note.twin
            } else {
                kept.push(*node);
                NodeId::new(kept.len() as u32 - 1)
            };
            notes[id].hook = hook;
            if hook != parent {
                let above = kept[parent].point;
                let node = &mut kept[hook];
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
            let Node { parent, length, limit, size, .. } = nodes[id];
            let above = &mut nodes[parent];
            let offset = above.size;
            above.size += size;
            above.limit = above.limit.min(limit - length);
            nodes[id].rank = offset;
            self.length += length;
        }
        self.order.resize(nodes.len(), ROOT);
        self.order[0] = ROOT;
        for &id in downward {
            let Node { depth, rank, .. } = nodes[nodes[id].parent];
            let node = &mut nodes[id];
            node.depth = depth + node.length;
            node.rank += rank;
            self.order[node.rank as usize] = id;
        }
    }
}
