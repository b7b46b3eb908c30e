//! Wires that cross would have to be joined when they are drawn, which undoes the search's work.

use crate::topology::{Id, Place, Topology};

/// Whether an edge that was just changed crosses or touches another, both taken as straight lines.
/// Edges that only run along each other can be drawn on neighbouring tracks.
#[inline]
pub(super) fn has_crossing(tree: &Topology) -> bool {
    let line = |node: Id| [tree.place_above(node), tree.place(node)];
    let is_parted = |[a, b]: [Place; 2], ends: [Place; 2]| {
        let from_a = |point: Place, axis: usize| i64::from(point[axis] - a[axis]);
        let side = |end| (from_a(b, 0) * from_a(end, 1) - from_a(b, 1) * from_a(end, 0)).signum();
        side(ends[0]) != side(ends[1])
    };
    { tree.touched }.filter(|&node| tree.edge[node] > 0).map(line).any(|changed| {
        (1..tree.count).map(line).any(|other| {
            let is_adjacent = other.iter().any(|end| changed.contains(end));
            !is_adjacent && is_parted(changed, other) && is_parted(other, changed)
        })
    })
}
