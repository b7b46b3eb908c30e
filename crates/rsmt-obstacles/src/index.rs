//! The obstacles, in a hierarchy of bounding boxes that answers what a box or a ray meets.

use std::ops::ControlFlow::{self, Break, Continue};

use rsmt_geom::{Length, Point, Rect};

/// So few rectangles are tested faster one by one.
const LEAF: usize = 6;

/// Rectangles whose open interiors are closed to wire. They may overlap, abut and nest.
///
/// Index them once, and share them among all nets and threads.
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    rects: Vec<Rect>,
    /// Those with an interior. Each half, each half of a half, and so on, lies close together.
    sorted: Vec<Rect>,
    /// The box around each such part: 0 is the whole, and the halves of i are 2i + 1 and 2i + 2.
    bounds: Vec<Rect>,
}

impl Obstacles {
    /// Indexes `rects`. One without an area closes nothing.
    pub fn new(rects: impl IntoIterator<Item = Rect>) -> Self {
        let rects: Vec<Rect> = rects.into_iter().collect();
        let mut sorted: Vec<Rect> = rects.iter().map(|r| Rect::new(r.low, r.high)).collect();
        sorted.retain(|rect| rect.width() > 0 && rect.height() > 0);
        sorted.sort_unstable();
        sorted.dedup();
        let mut bounds = Vec::new();
        halve(&mut sorted, 0, &mut bounds);
        Self { rects, sorted, bounds }
    }

    /// The rectangles, as they were given.
    pub fn rects(&self) -> &[Rect] {
        &self.rects
    }

    /// Whether the interior of one meets `area`, which may be a wire or a point.
    pub fn meet(&self, area: Rect) -> bool {
        self.find(area).is_some()
    }

    /// The box around them all.
    pub(crate) fn extent(&self) -> Option<Rect> {
        self.bounds.first().copied()
    }

    /// An obstacle whose interior meets `area`.
    fn find(&self, mut area: Rect) -> Option<Rect> {
        self.visit(0, &self.sorted, &mut area, false, &mut |rect, _| Break(rect)).break_value()
    }

    /// Calls `each` on every obstacle whose interior meets `area`.
    pub(crate) fn within(&self, mut area: Rect, mut each: impl FnMut(Rect)) {
        _ = self.visit(0, &self.sorted, &mut area, false, &mut |rect, _| {
            each(rect);
            Continue(())
        });
    }

    /// How far a horizontal or vertical wire gets on its way between two points.
    pub(crate) fn advance(&self, from: Point, to: Point) -> Point {
        let mut wire = Rect::new(from, to);
        _ = self.visit(0, &self.sorted, &mut wire, to < from, &mut |rect, wire| {
            *wire = Rect::new(from, from.median(rect.low, rect.high));
            Continue(())
        });
        to.median(wire.low, wire.high)
    }

    /// The free end of the stub of `pin`, which is `pin` itself where that is free.
    pub(crate) fn exit(&self, pin: Point) -> Point {
        let west_east_south_north: [fn(Point, Rect) -> Point; 4] = [
            |at, rect| Point::new(rect.low.x, at.y),
            |at, rect| Point::new(rect.high.x, at.y),
            |at, rect| Point::new(at.x, rect.low.y),
            |at, rect| Point::new(at.x, rect.high.y),
        ];
        let Some(first) = self.find(Rect::new(pin, pin)) else { return pin };
        let ends = west_east_south_north.map(|leave| {
            let mut end = leave(pin, first);
            while let Some(next) = self.find(Rect::new(end, end)) {
                end = leave(end, next);
            }
            end
        });
        ends.into_iter().min_by_key(|&end| pin.distance(end)).unwrap_or(pin)
    }

    /// Shows `each` the obstacles among `rects` that meet `area`, which it may shrink.
    fn visit(
        &self,
        part: usize,
        rects: &[Rect],
        area: &mut Rect,
        backwards: bool,
        each: &mut impl FnMut(Rect, &mut Rect) -> ControlFlow<Rect>,
    ) -> ControlFlow<Rect> {
        if rects.len() <= LEAF {
            for &rect in rects {
                if overlap(rect, *area) {
                    each(rect, area)?;
                }
            }
            return Continue(());
        }
        let (lower, upper) = rects.split_at(rects.len() / 2);
        let halves = [(2 * part + 1, lower), (2 * part + 2, upper)];
        for (half, rects) in [halves[usize::from(backwards)], halves[usize::from(!backwards)]] {
            if overlap(self.bounds[half], *area) {
                self.visit(half, rects, area, backwards, each)?;
            }
        }
        Continue(())
    }
}

/// Whether the interior of `rect` meets `area`.
fn overlap(rect: Rect, area: Rect) -> bool {
    (rect.low.x < area.high.x)
        & (area.low.x < rect.high.x)
        & (rect.low.y < area.high.y)
        & (area.low.y < rect.high.y)
}

fn halve(rects: &mut [Rect], part: usize, bounds: &mut Vec<Rect>) {
    let Some(around) = Rect::around(rects.iter().flat_map(|rect| [rect.low, rect.high])) else {
        return;
    };
    bounds.resize(bounds.len().max(part + 1), around);
    bounds[part] = around;
    if rects.len() > LEAF {
        let centre = |rect: &Rect| {
            Point::new(rect.low.x.midpoint(rect.high.x), rect.low.y.midpoint(rect.high.y))
        };
        let is_wide = Rect::around(rects.iter().map(centre)).is_some_and(is_wide);
        let middle = rects.len() / 2;
        rects.select_nth_unstable_by_key(middle, |rect| (along(centre(rect), is_wide), *rect));
        let (lower, upper) = rects.split_at_mut(middle);
        halve(lower, 2 * part + 1, bounds);
        halve(upper, 2 * part + 2, bounds);
    }
}

pub(crate) fn is_wide(rect: Rect) -> bool {
    rect.width() >= rect.height()
}

/// `point` with the chosen axis first, for sorting.
pub(crate) fn along(point: Point, x_first: bool) -> Point {
    if x_first { point } else { Point::new(point.y, point.x) }
}

/// `rect` with `margin` more on each side, as far as it stays inside `limit`.
pub(crate) fn grown(rect: Rect, margin: Length, limit: Rect) -> Rect {
    let step = u32::try_from(margin).unwrap_or(u32::MAX);
    let low = [rect.low.x, rect.low.y].map(|value| value.saturating_sub_unsigned(step));
    let high = [rect.high.x, rect.high.y].map(|value| value.saturating_add_unsigned(step));
    let [low, high] = [low, high].map(|corner| Point::from(corner).median(limit.low, limit.high));
    Rect::new(low, high)
}

/// The bounding box of two boxes.
pub(crate) fn union(a: Rect, b: Rect) -> Rect {
    a.including(b.low).including(b.high)
}

/// The Manhattan distance between two boxes.
pub(crate) fn gap(a: Rect, b: Rect) -> Length {
    let between = |high: i32, low: i32| (Length::from(low) - Length::from(high)).max(0);
    between(a.high.x.min(b.high.x), a.low.x.max(b.low.x))
        + between(a.high.y.min(b.high.y), a.low.y.max(b.low.y))
}
