//! Draws edges so that they keep apart.
//!
//! A tree that was made for delay may run two wires side by side, so that one sink does not wait
//! for the other's load. Merging them would undo that. So an edge that meets another tries its other
//! L, the next tracks, and Zs through the gaps between its neighbours.

use rsmt_engine::{Draft, ids};
use rsmt_geom::{Length, Net, NodeId, Point, Rect, Tree};

/// The tracks that a wire may take, inwards from the side of its edge's box. Those outside add wire.
const TRACKS: [i32; 5] = [0, 1, -1, 2, -2];
/// Wires may meet this near to an end of both: a node has only four ways out.
const NEAR: Length = 4;
/// An edge heeds at most this many others, which bounds the time on a tangle.
const NEIGHBOURS: usize = 48;
/// Later rounds let an edge take the room that another has left.
const ROUNDS: usize = 3;

/// The ends of an edge, with three corners between them.
type Path = [Point; 5];

/// Scratch space for drawing.
#[derive(Clone, Debug, Default)]
pub struct Separator {
    paths: Vec<Path>,
    /// For each edge, the others that it could meet.
    neighbours: Vec<Vec<NodeId>>,
}

impl Separator {
    /// Overwrites `tree` with `draft` in horizontal and vertical wires, which keep the budgets of
    /// `net`. Some may still meet.
    pub fn draw(&mut self, net: &Net, draft: &Draft, tree: &mut Tree) {
        self.paths.clear();
        self.paths.extend(draft.nodes.iter().map(|node| {
            let (from, to) = (draft[node.parent].point, node.point);
            [from, from, Point::new(to.x, from.y), to, to]
        }));
        self.find_neighbours(draft);
        for _ in 0..ROUNDS {
            let redrawn = draft.order[1..].iter().filter(|&&edge| self.redraw(draft, edge));
            if redrawn.count() == 0 {
                break;
            }
        }
        draft.store(net, tree);
        for &edge in &draft.order[1..] {
            let corners = &self.paths[edge][1..4];
            let last = corners.iter().fold(draft[edge].parent, |above, &at| tree.push(at, above));
            tree.set_parent(edge, last);
        }
    }

    fn find_neighbours(&mut self, draft: &Draft) {
        self.neighbours.iter_mut().for_each(Vec::clear);
        self.neighbours.resize_with(draft.nodes.len(), Vec::new);
        let edges = ids(1..draft.nodes.len()).filter(|&edge| draft[edge].length > 0);
        let mut boxes: Vec<_> =
            edges.map(|edge| (Rect::new(self.paths[edge][0], draft[edge].point), edge)).collect();
        boxes.sort_unstable_by_key(|&(area, edge)| (area.low.x, edge));
        let is_near = |low: i32, high: i32| Length::from(low) <= Length::from(high) + NEAR;
        let horizon = NEIGHBOURS * boxes.len().isqrt();
        for (index, &(area, edge)) in boxes.iter().enumerate() {
            let later = boxes[index + 1..].iter().take(horizon);
            for &(other, id) in later.take_while(|(other, _)| is_near(other.low.x, area.high.x)) {
                if is_near(other.low.y, area.high.y) && is_near(area.low.y, other.high.y) {
                    for (a, b) in [(edge, id), (id, edge)] {
                        if self.neighbours[a].len() < NEIGHBOURS {
                            self.neighbours[a].push(b);
                        }
                    }
                }
            }
        }
    }

    /// Gives `edge` the path that meets the fewest others. Returns whether that is a new one.
    fn redraw(&mut self, draft: &Draft, edge: NodeId) -> bool {
        let (node, old) = (&draft[edge], self.paths[edge]);
        let others = || self.neighbours[edge].iter().map(|&other| &self.paths[other]);
        let meetings = |path: &Path, most: usize| {
            others().filter(|other| meet(path, other)).take(most).count()
        };
        let mut best = (meetings(&old, NEIGHBOURS), old);
        // No path has more edges than the tree, so each may take this share of the slack.
        let longest = node.length + (node.limit - node.depth) / draft.nodes.len() as Length;
        for turned in [false, true] {
            let turn = |point: Point| if turned { Point::new(point.y, point.x) } else { point };
            let (from, to) = (turn(old[0]), turn(old[4]));
            let rows = TRACKS
                .map(|track| from.y.saturating_add(if to.y < from.y { -track } else { track }));
            let near =
                TRACKS.map(|track| to.x.saturating_add(if to.x < from.x { track } else { -track }));
            let gaps = others().flat_map(|other| [other[0], other[4]]).map(|end| turn(end).x);
            let gaps = gaps.flat_map(|x| [x.saturating_sub(1), x.saturating_add(1)]);
            let between = |x: &i32| (from.x.min(to.x)..=from.x.max(to.x)).contains(x);
            for x in near.into_iter().chain(gaps.filter(between)) {
                for y in rows {
                    if best.0 == 0 {
                        break;
                    }
                    let corners =
                        [Point::new(from.x, y), Point::new(x, y), Point::new(x, to.y)].map(turn);
                    let path = [old[0], corners[0], corners[1], corners[2], old[4]];
                    let length: Length =
                        path.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
                    let count = if length <= longest { meetings(&path, best.0) } else { best.0 };
                    if count < best.0 {
                        best = (count, path);
                    }
                }
            }
        }
        self.paths[edge] = best.1;
        best.1 != old
    }
}

/// Whether two paths have a point in common, away from their ends.
fn meet(a: &Path, b: &Path) -> bool {
    let runs = |path: Path| {
        (0..4)
            .filter(move |&i| path[i] != path[i + 1])
            .map(move |i| Rect::new(path[i], path[i + 1]))
    };
    runs(*a).any(|one| {
        runs(*b).any(|other| {
            let low = Point::new(one.low.x.max(other.low.x), one.low.y.max(other.low.y));
            let high = Point::new(one.high.x.min(other.high.x), one.high.y.min(other.high.y));
            let is_at = |end: Point| end.distance(low).max(end.distance(high)) <= NEAR;
            let is_at_ends = || [a, b].iter().all(|path| is_at(path[0]) || is_at(path[4]));
            low.x <= high.x && low.y <= high.y && !is_at_ends()
        })
    })
}
