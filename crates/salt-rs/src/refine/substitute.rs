//! Edge substitution, and the cancelling of intersections as its special case.

use rsmt_engine::{Draft, EdgeScan, ROOT};
use rsmt_geom::{Length, NodeId, Point};

#[derive(Debug, Default)]
pub(super) struct Substitution {
    scan: EdgeScan,
    /// The node to move, and the node below the edge that it is to hang from.
    moves: Vec<[NodeId; 2]>,
}

impl Substitution {
    /// One round, best gains first. Returns whether it gained, and then leaves `draft` unsettled.
    ///
    /// Where two edges' boxes meet, the one that arrives deeper can hang from the other with less
    /// wire and no longer a path. So cancelling is substitution among such edges, with no slack.
    pub(super) fn round(&mut self, draft: &mut Draft, is_cancelling: bool) -> bool {
        self.scan.nearer_edges(draft, is_cancelling, &mut self.moves);
        if self.moves.is_empty() {
            return false;
        }
        if is_cancelling {
            draft.nodes.iter_mut().for_each(|node| node.limit = node.depth);
        }
        let mut gained = false;
        for &[node, edge] in &self.moves {
            gained |= try_move(draft, node, edge);
        }
        if is_cancelling && !gained {
            // This brings the limits back.
            draft.settle();
        }
        gained
    }
}

/// The wire that `node` saves by hanging from the edge above `edge`, and where it would hang.
fn price(draft: &Draft, node: NodeId, edge: NodeId) -> (Length, Point) {
    let point = draft[node].point;
    let [upper, lower] = draft.wire(edge).map(|end| draft[end].point);
    let fork = point.median(upper, lower);
    (point.distance(draft[draft[node].parent].point) - point.distance(fork), fork)
}

/// Makes the move if it still gains and fits after the round's earlier moves. Those have outdated
/// depths and ranks, but they keep each `length` true and each `limit` on the safe side.
fn try_move(draft: &mut Draft, node: NodeId, edge: NodeId) -> bool {
    let (gain, fork) = price(draft, node, edge);
    if gain <= 0 {
        return false;
    }
    let (drop, rest) = (fork.distance(draft[node].point), fork.distance(draft[edge].point));
    let (mut depth, mut above) = (drop - rest, edge);
    while above != ROOT && above != node {
        depth += draft[above].length;
        above = draft[above].parent;
    }
    if above == node || depth > draft[node].limit {
        return false;
    }

    let hook = draft.split(edge, fork);
    if hook != edge {
        (draft[hook].length, draft[hook].limit) =
            (draft[edge].length - rest, draft[edge].limit - rest);
        draft[edge].length = rest;
    }
    (draft[node].parent, draft[node].length) = (hook, drop);
    let (mut above, mut limit) = (hook, draft[node].limit - drop);
    while above != ROOT && limit < draft[above].limit {
        draft[above].limit = limit;
        limit -= draft[above].length;
        above = draft[above].parent;
    }
    true
}
