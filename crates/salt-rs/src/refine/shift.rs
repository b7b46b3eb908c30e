//! U-shifting.

use rsmt_engine::{Draft, ids};
use rsmt_geom::Point;

/// Slides each straight edge whose parent edge and a child edge leave on the same side. That adds
/// no wire, shortens the paths through the child edge, and saves wire where a corner falls away.
///
/// `draft` may be unsettled, and is left so if an edge slid, which this returns.
pub(super) fn slide(draft: &mut Draft) -> bool {
    let before = draft.nodes.len();
    for d in ids(1..before).rev() {
        // The path is a, b, c, d, and the edge from b to c is the bottom of the U.
        let c = draft[d].parent;
        let b = draft[c].parent;
        let a = draft[b].parent;
        let [pa, pb, pc, pd] = [a, b, c, d].map(|node| draft[node].point);
        // The nearer far end if both are on one side, or else the edge's own line.
        let to = pb.median(pa, pd);
        let upright = (pb.x == pc.x) & (pb.y != pc.y) & (to.x != pb.x);
        let level = (pb.y == pc.y) & (pb.x != pc.x) & (to.y != pb.y);
        if !(upright | level) || [b, c, d].iter().any(|&node| draft[node].frozen) {
            continue;
        }
        let slid = |p: Point| if upright { Point::new(to.x, p.y) } else { Point::new(p.x, to.y) };
        let upper = draft.add(slid(pb), a);
        let lower = draft.add(slid(pc), upper);
        (draft[b].parent, draft[c].parent, draft[d].parent) = (upper, lower, lower);
    }
    draft.nodes.len() > before
}
