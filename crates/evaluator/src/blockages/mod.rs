//! The rules for wire among obstacles, in code that no router shares.

mod crossings;
mod distances;

use std::ops::ControlFlow;

use rsmt_geom::{Point, Rect};
use rstar::{AABB, RTree, RTreeObject};

use crate::shape::manhattan;

/// Obstacles, indexed once for the trees of all nets and threads.
///
/// Only a rectangle's open interior is closed to wire, so a wire may run along a side, and between
/// two that abut. Rectangles may overlap. A pin inside one may use its *stub*: the shortest straight
/// way out, and of equal ones the first of west, east, south and north.
///
/// ```
/// use fabo_evaluator::{Blockages, Evaluator, Fault};
/// use rsmt_geom::{Net, Rect};
///
/// let obstacle = Rect::new((2, -1), (8, 5));
/// let blockages = Blockages::new([obstacle]);
/// let net = Net::new([(0, 0), (10, 0)])?.with_epsilon(&"0".parse()?);
/// let mut evaluator = Evaluator::new();
///
/// let through = [((0, 0), None), ((10, 0), Some(0))];
/// let fault = evaluator.evaluate_around(&net, through, &blockages).unwrap_err();
/// assert_eq!(fault, Fault::Crossing { node: 1, obstacle });
///
/// let below = [((0, 0), None), ((10, 0), Some(3)), ((0, -1), Some(0)), ((10, -1), Some(2))];
/// assert_eq!(evaluator.evaluate_around(&net, below, &blockages)?.wirelength(), 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Blockages(RTree<Interior>);

#[derive(Clone, Debug)]
struct Interior(Rect);

impl RTreeObject for Interior {
    type Envelope = AABB<[f64; 2]>;

    /// Shrunk by half a unit, the closed box meets just those boxes with whole corners that the
    /// open interior meets. Floats hold all these values exactly.
    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(place(self.0.low).map(|v| v + 0.5), place(self.0.high).map(|v| v - 0.5))
    }
}

fn place(point: Point) -> [f64; 2] {
    [point.x.into(), point.y.into()]
}

impl Blockages {
    /// Indexes `obstacles`. One without area blocks nothing.
    pub fn new(obstacles: impl IntoIterator<Item = Rect>) -> Self {
        let has_area = |rect: &Rect| rect.low.x < rect.high.x && rect.low.y < rect.high.y;
        Self(RTree::bulk_load(obstacles.into_iter().filter(has_area).map(Interior).collect()))
    }

    /// An obstacle that is `wanted`, and whose interior meets the box with the corners `a` and `b`.
    fn find(&self, a: Point, b: Point, mut wanted: impl FnMut(Rect) -> bool) -> Option<Rect> {
        let area = AABB::from_corners(place(a), place(b));
        let found = self.0.locate_in_envelope_intersecting_int(&area, |&Interior(rect)| {
            if wanted(rect) { ControlFlow::Break(rect) } else { ControlFlow::Continue(()) }
        });
        found.break_value()
    }

    fn is_free(&self, a: Point, b: Point) -> bool {
        self.find(a, b, |_| true).is_none()
    }

    /// The free end of the stub of `pin`, which is the pin itself where that is free.
    fn way_out(&self, pin: Point) -> Point {
        if self.is_free(pin, pin) {
            return pin;
        }
        let sides: [fn(Point, Rect) -> Point; 4] = [
            |at, rect| Point::new(rect.low.x, at.y),
            |at, rect| Point::new(rect.high.x, at.y),
            |at, rect| Point::new(at.x, rect.low.y),
            |at, rect| Point::new(at.x, rect.high.y),
        ];
        let ends = sides.map(|side| {
            let mut end = pin;
            while let Some(rect) = self.find(end, end, |_| true) {
                end = side(end, rect);
            }
            end
        });
        ends.into_iter().min_by_key(|&end| manhattan(pin, end)).unwrap_or(pin)
    }
}

/// The least and the greatest corner of the bounding box of `first` and `others`.
fn bounds(first: Point, others: impl Iterator<Item = Point>) -> (Point, Point) {
    others.fold((first, first), |(low, high), Point { x, y }| {
        (Point::new(low.x.min(x), low.y.min(y)), Point::new(high.x.max(x), high.y.max(y)))
    })
}
