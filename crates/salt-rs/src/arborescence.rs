//! The rectilinear Steiner arborescence of Córdova and Lee: every path is a shortest one.

use std::collections::{BTreeSet, BinaryHeap};
use std::hint::select_unpredictable;

use ordered_float::OrderedFloat;
use rsmt_engine::{Draft, ROOT};
use rsmt_geom::{Length, Net, NodeId, Point, Router, Tree};

/// Routes every sink along a shortest path, so it keeps any budget.
#[derive(Debug, Default)]
pub struct Rsa {
    draft: Draft,
    arborescence: Arborescence,
}

impl Rsa {
    /// A router with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Router for Rsa {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.draft.reset(net);
        self.arborescence.replace_star(&mut self.draft);
        self.draft.store(net, tree);
    }
}

/// Merges, again and again, the two subtrees whose common point is farthest from the root.
///
/// A diamond shrinks towards the root. The subtrees outside it form a ring in angular order, and
/// the best pair is always adjacent in that ring.
#[derive(Debug, Default)]
pub struct Arborescence {
    /// The root's children.
    tops: Vec<(Point, NodeId)>,
    /// The subtrees inside the diamond, with their distance, the farthest last.
    inside: Vec<(Length, NodeId)>,
    members: Vec<Member>,
    by_angle: BTreeSet<(Angle, u32)>,
    /// Pairs of members that were adjacent, by the distance of their common point.
    merges: BinaryHeap<(Length, u32, u32)>,
}

type Angle = OrderedFloat<f64>;

#[derive(Clone, Copy, Debug)]
struct Member {
    node: NodeId,
    angle: Angle,
    previous: u32,
    next: u32,
}

/// Up to this many subtrees, trying all pairs is quicker than keeping the ring.
const FEW: usize = 10;

/// The `next` of a member that has been merged.
const GONE: u32 = u32::MAX;

impl Arborescence {
    /// Replaces the root's edges to its children by an arborescence. `draft` may be unsettled.
    pub fn replace_star(&mut self, draft: &mut Draft) {
        self.merge_star(draft);
        draft.settle();
    }

    /// The same, leaving `draft` unsettled.
    pub fn merge_star(&mut self, draft: &mut Draft) {
        let root = draft.root();
        // Writing always and advancing sometimes spares a branch that cannot be predicted.
        let mut count = 0;
        self.tops.resize(draft.nodes.len(), (root, ROOT));
        for (id, node) in draft.iter() {
            self.tops[count] = (node.point, id);
            count += usize::from((node.parent == ROOT) & (node.point != root));
        }
        self.tops.truncate(count);
        if count <= FEW { self.merge_few(draft) } else { self.merge_many(draft) }
    }

    fn merge_few(&mut self, draft: &mut Draft) {
        let (root, tops) = (draft.root(), &mut self.tops);
        loop {
            let mut best = (0, 0, 0);
            for (i, &(p, _)) in tops.iter().enumerate() {
                for (j, &(q, _)) in tops[..i].iter().enumerate() {
                    let shared = root.distance(root.median(p, q));
                    best = select_unpredictable(shared > best.0, (shared, i, j), best);
                }
            }
            let (1.., i, j) = best else { return };
            let top = Self::merge(draft, tops[j].1, tops.swap_remove(i).1);
            tops[j] = (draft[top].point, top);
        }
    }

    fn merge_many(&mut self, draft: &mut Draft) {
        self.inside.clear();
        self.inside.extend(self.tops.iter().map(|&(at, id)| (draft.root().distance(at), id)));
        self.inside.sort_unstable();
        self.members.clear();
        self.by_angle.clear();
        loop {
            let merge = self.merges.peek().map_or(0, |merge| merge.0);
            if let Some((_, node)) = self.inside.pop_if(|inside| inside.0 > merge) {
                self.enter(draft, node);
            } else if let Some((_, a, b)) = self.merges.pop() {
                if self.members[a as usize].next == b {
                    let (a, b) = (self.leave(a), self.leave(b));
                    let top = Self::merge(draft, a, b);
                    self.enter(draft, top);
                }
            } else {
                break;
            }
        }
    }

    /// Joins two children of the root where their shortest paths can part last, and returns the
    /// child that now carries both. It leaves the draft unsettled.
    pub fn merge(draft: &mut Draft, a: NodeId, b: NodeId) -> NodeId {
        let common = draft.root().median(draft[a].point, draft[b].point);
        let (a, b) = if common == draft[b].point { (b, a) } else { (a, b) };
        let top = draft.split(a, common);
        draft[b].parent = top;
        top
    }

    fn enter(&mut self, draft: &Draft, node: NodeId) {
        let id = self.members.len() as u32;
        let angle = angle(draft.root(), draft[node].point);
        let before = self.by_angle.range(..(angle, id)).next_back().or(self.by_angle.last());
        let previous = before.map_or(id, |&(_, member)| member);
        self.by_angle.insert((angle, id));
        self.members.push(Member { node, angle, previous, next: id });
        let next = std::mem::replace(&mut self.members[previous as usize].next, id);
        self.members[id as usize].next = next;
        self.members[next as usize].previous = id;
        for (a, b) in [(previous, id), (id, next)] {
            let [p, q] = [a, b].map(|member| draft[self.members[member as usize].node].point);
            let shared = draft.root().distance(draft.root().median(p, q));
            if a != b && shared > 0 {
                self.merges.push((shared, a, b));
            }
        }
    }

    fn leave(&mut self, id: u32) -> NodeId {
        let Member { node, angle, previous, next } = self.members[id as usize];
        self.by_angle.remove(&(angle, id));
        self.members[previous as usize].next = next;
        self.members[next as usize].previous = previous;
        self.members[id as usize].next = GONE;
        node
    }
}

/// A key that grows with the angle of `point` around `root`, from which it differs.
fn angle(root: Point, point: Point) -> Angle {
    let rise = (f64::from(point.y) - f64::from(root.y)) / root.distance(point) as f64;
    OrderedFloat(if point.x >= root.x { 1.0 + rise } else { 3.0 - rise })
}
