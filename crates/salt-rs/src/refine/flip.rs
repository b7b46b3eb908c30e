//! L-flipping: a tree dynamic programme picks each edge's L, and overlaps become shared wire.

use rsmt_engine::Draft;
use rsmt_geom::{Length, NodeId, Point};

/// The Ls of this many child edges per node are tried in all combinations.
const FREE_CHILDREN: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Flip {
    /// For each node, the directions in which an edge can leave it, a bit each, and four bits
    /// higher those in which two can: it then has a *contest*.
    exits: Vec<u8>,
    notes: Vec<Note>,
    children: Vec<NodeId>,
}

/// Arrays have an entry for each L of the node's edge: from the parent x first, or y first.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// The L that the edge gets.
    shape: usize,
    /// The most overlap in the node's subtree.
    overlap: [Length; 2],
    /// The Ls of the first children that give it, a bit each.
    choice: [u8; 2],
}

/// The first straight piece of an edge, seen from one of its ends.
#[derive(Clone, Copy)]
struct Leg {
    /// East, west, north or south.
    direction: usize,
    length: Length,
}

impl Leg {
    #[inline]
    fn new(from: Point, to: Point, y_first: bool) -> Self {
        let dx = Length::from(to.x) - Length::from(from.x);
        let dy = Length::from(to.y) - Length::from(from.y);
        let upright = (dx == 0) | (y_first & (dy != 0));
        let step = if upright { dy } else { dx };
        Self { direction: 2 * usize::from(upright) + usize::from(step < 0), length: step.abs() }
    }
}

impl Flip {
    /// One round. Returns whether it gained.
    pub(super) fn run(&mut self, draft: &mut Draft) -> bool {
        if !self.find_contests(draft) {
            return false;
        }
        self.notes.clear();
        self.notes.resize(draft.nodes.len(), Note::default());
        for &id in draft.order.iter().rev() {
            self.choose_children(draft, id);
        }
        let before = draft.length;
        for rank in 0..draft.order.len() {
            self.share_wire(draft, draft.order[rank]);
        }
        draft.settle();
        draft.length < before
    }

    /// Whether any two edges can overlap. `draft` may be unsettled.
    pub(super) fn find_contests(&mut self, draft: &Draft) -> bool {
        self.exits.clear();
        self.exits.resize(draft.nodes.len(), 0);
        let (exits, mut any) = (&mut self.exits[..], 0);
        for (id, node) in draft.iter().filter(|(_, node)| !node.frozen) {
            let (from, to) = (node.point, draft[node.parent].point);
            let more = u8::from(to.x > from.x) | u8::from(to.y > from.y) << 2;
            let less = u8::from(to.x < from.x) | u8::from(to.y < from.y) << 2;
            for (end, ways) in [(id, more | less << 1), (node.parent, less | more << 1)] {
                any |= exits[end] & ways;
                exits[end] |= ways | (exits[end] & ways) << 4;
            }
        }
        any != 0
    }

    fn is_contested(&self, id: NodeId) -> bool {
        self.exits[id] >> 4 != 0
    }

    fn list_children(&mut self, draft: &Draft, id: NodeId) {
        self.children.clear();
        self.children.extend(draft.children(id).filter(|&child| !draft[child].frozen));
    }

    /// Fills in `overlap` and `choice`. Only the difference between a node's two overlaps
    /// matters to its parent, so a node without a contest leaves both at 0.
    fn choose_children(&mut self, draft: &Draft, id: NodeId) {
        if !self.is_contested(id) {
            return;
        }
        self.list_children(draft, id);
        let point = draft[id].point;
        let upper = draft[draft.wire(id)[0]].point;
        // An L that leaves the parent in x arrives in y.
        let upward = [true, false].map(|y_first| Leg::new(point, upper, y_first));
        let mut best = [(-1, 0); 2];
        for choice in 0..1_u8 << self.children.len().min(FREE_CHILDREN) {
            let (mut longest, mut overlap) = ([0; 4], 0);
            for (place, &child) in self.children.iter().enumerate() {
                let shape = shape_of(choice, place);
                let leg = Leg::new(point, draft[child].point, shape == 1);
                overlap += self.notes[child].overlap[shape];
                overlap += leg.length.min(longest[leg.direction]);
                longest[leg.direction] = leg.length.max(longest[leg.direction]);
            }
            for (best, leg) in best.iter_mut().zip(upward) {
                *best = (*best).max((overlap + leg.length.min(longest[leg.direction]), choice));
            }
        }
        let own = &mut self.notes[id];
        (own.overlap, own.choice) = (best.map(|best| best.0), best.map(|best| best.1));
        // This stands unless the parent has a contest too.
        own.shape = usize::from(own.overlap[1] > own.overlap[0]);
    }

    fn share_wire(&mut self, draft: &mut Draft, id: NodeId) {
        let own = self.notes[id];
        if !self.is_contested(id) {
            return;
        }
        self.list_children(draft, id);
        let point = draft[id].point;
        // For each direction, the neighbour whose wire runs that way, and how far.
        let mut taken: [Option<(NodeId, Length)>; 4] = [None; 4];
        let upper = draft.wire(id)[0];
        let leg = Leg::new(point, draft[upper].point, own.shape == 0);
        taken[leg.direction] = Some((upper, leg.length)).filter(|_| leg.length > 0);
        for (place, &child) in self.children.iter().enumerate() {
            let shape = shape_of(own.choice[own.shape], place);
            self.notes[child].shape = shape;
            let leg = Leg::new(point, draft[child].point, shape == 1);
            if leg.length == 0 {
                continue;
            }
            let Some((other, reach)) = taken[leg.direction] else {
                taken[leg.direction] = Some((child, leg.length));
                continue;
            };
            let end = draft[if reach < leg.length { other } else { child }].point;
            let is_level = leg.direction < 2;
            let fork =
                if is_level { Point::new(end.x, point.y) } else { Point::new(point.x, end.y) };
            let below = if other == draft[id].parent { id } else { other };
            let hook = draft.add(fork, draft[below].parent);
            (draft[below].parent, draft[child].parent) = (hook, hook);
            taken[leg.direction] = Some((hook, reach.min(leg.length)));
        }
    }
}

fn shape_of(choice: u8, place: usize) -> usize {
    if place < FREE_CHILDREN { usize::from(choice >> place & 1) } else { 0 }
}
