//! The structural check.

use super::{Draft, ROOT};

impl Draft {
    /// Panics unless this is a settled draft. Builds with debug assertions run it after every
    /// [`settle`](Self::settle) and every pass.
    pub fn check(&self) {
        assert!((1..=self.nodes.len()).contains(&self.terminals), "the root is a terminal");
        assert_eq!((self.order.len(), self.order[0]), (self.nodes.len(), ROOT));
        let root = &self[ROOT];
        assert!(root.frozen && (root.parent, root.length, root.depth) == (ROOT, 0, 0), "{root:?}");
        assert_eq!(self.length, self.nodes.iter().map(|node| node.length).sum());
        for (id, node) in self.iter() {
            assert_eq!(self.order[node.rank as usize], id, "the rank of {id}");
            let (mut size, mut limit, mut children) = (1, node.budget, 0);
            for child in self.children(id).map(|child| &self[child]) {
                assert_eq!((child.parent, child.depth), (id, node.depth + child.length));
                let distance = node.point.distance(child.point);
                let is_measured =
                    child.length == distance || child.frozen && child.length > distance;
                assert!(is_measured, "an edge under {id} is not as long as it says");
                (size, limit) = (size + child.size, limit.min(child.limit - child.length));
                children += 1;
            }
            assert_eq!((node.size, node.limit), (size, limit), "the subtree of {id}");
            let is_useful = children >= 2 - u32::from(self.keeps_bends) && !node.frozen;
            assert!(self.is_terminal(id) || is_useful, "{id} is idle");
        }
        assert_eq!(root.size as usize, self.nodes.len(), "the root reaches every node");
    }

    /// [`check`](Self::check), in builds with debug assertions.
    #[inline]
    pub fn debug_check(&self) {
        if cfg!(debug_assertions) {
            self.check();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use rsmt_geom::{Net, NodeId};

    use super::*;

    #[test]
    fn every_unsettled_edit_is_found() {
        const SINK: NodeId = NodeId::new(2);
        let edits: [fn(&mut Draft); 5] = [
            |draft| draft[SINK].point.x += 1,
            |draft| draft[SINK].parent = NodeId::new(1),
            |draft| draft[SINK].budget = 20,
            |draft| draft[SINK].depth += 1,
            |draft| _ = draft.add((1, 1).into(), SINK),
        ];
        for edit in edits {
            let mut draft = Draft::default();
            draft.reset(&Net::new([(0, 0), (5, 5), (9, -2)]).unwrap());
            draft.settle();
            draft.check();
            edit(&mut draft);
            assert!(catch_unwind(|| draft.check()).is_err());
        }
    }
}
