//! Edges that go where no wire may.

use rsmt_geom::{Point, Rect};

use super::{Blockages, bounds};
use crate::Fault;
use crate::shape::Shape;

impl Blockages {
    pub(crate) fn crossing(&self, pins: &[Point], shape: &Shape) -> Option<Fault> {
        let mut edges = (1..shape.points.len()).map(|node| (node, shape.edge(node)));
        if let Some((node, _)) = edges.clone().find(|(_, (a, b))| a.x != b.x && a.y != b.y) {
            return Some(Fault::Slanted { node });
        }
        let (low, high) = bounds(pins[0], shape.points.iter().copied());
        if self.is_free(low, high) {
            return None;
        }
        let stubs = Stubs::new(pins.iter().map(|&pin| (pin, self.way_out(pin))));
        edges.find_map(|(node, (a, b))| {
            let is_crossed = |rect| a != b && !stubs.cover(clamp(a, rect), clamp(b, rect));
            self.find(a, b, is_crossed).map(|obstacle| Fault::Crossing { node, obstacle })
        })
    }
}

fn clamp(point: Point, Rect { low, high, .. }: Rect) -> Point {
    Point::new(point.x.clamp(low.x, high.x), point.y.clamp(low.y, high.y))
}

/// A place on a line: whether the line is vertical, its own coordinate, and the one along it.
type Place = (bool, i32, i32);

/// The start and the end of a straight wire.
fn span(a: Point, b: Point) -> (Place, Place) {
    let place = |p: Point| if a.x == b.x { (true, p.x, p.y) } else { (false, p.y, p.x) };
    (place(a.min(b)), place(a.max(b)))
}

/// The stubs' starts in order, each with the farthest end of any stub so far.
struct Stubs(Vec<(Place, Place)>);

impl Stubs {
    fn new(ends: impl Iterator<Item = (Point, Point)>) -> Self {
        let mut spans: Vec<_> = ends.filter(|(a, b)| a != b).map(|(a, b)| span(a, b)).collect();
        spans.sort_unstable();
        for next in 1..spans.len() {
            spans[next].1 = spans[next].1.max(spans[next - 1].1);
        }
        Self(spans)
    }

    /// Whether the wire from `a` to `b` is part of one stub.
    fn cover(&self, a: Point, b: Point) -> bool {
        let (start, end) = span(a, b);
        let earlier = &self.0[..self.0.partition_point(|stub| stub.0 <= start)];
        earlier.last().is_some_and(|stub| stub.1 >= end)
    }
}
