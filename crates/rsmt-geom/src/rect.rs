use crate::{Length, Point};

/// An axis-parallel rectangle: a bounding box, or an obstacle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Rect {
    /// The corner with the least x and y.
    pub low: Point,
    /// The corner with the greatest x and y.
    pub high: Point,
}

impl Rect {
    /// The rectangle with these opposite corners, in any order.
    #[inline]
    pub fn new(a: impl Into<Point>, b: impl Into<Point>) -> Self {
        let a = a.into();
        Self { low: a, high: a }.including(b.into())
    }

    /// The bounding box of `points`, if there are any.
    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold(Self::new(first, first), Self::including))
    }

    /// The bounding box of this one and `point`.
    #[inline]
    #[must_use]
    pub fn including(self, point: Point) -> Self {
        Self {
            low: Point::new(self.low.x.min(point.x), self.low.y.min(point.y)),
            high: Point::new(self.high.x.max(point.x), self.high.y.max(point.y)),
        }
    }

    /// Its extent in x.
    #[inline]
    pub fn width(self) -> Length {
        Length::from(self.high.x) - Length::from(self.low.x)
    }

    /// Its extent in y.
    #[inline]
    pub fn height(self) -> Length {
        Length::from(self.high.y) - Length::from(self.low.y)
    }

    /// Width plus height. No tree is shorter than that of its pins' bounding box.
    #[inline]
    pub fn half_perimeter(self) -> Length {
        self.width() + self.height()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_may_span_the_whole_plane() {
        let points = [(3, i32::MAX), (i32::MIN, 0), (5, -1)].map(Point::from);
        let around = Rect::around(points).unwrap();
        assert_eq!(around, Rect::new((5, -1), (i32::MIN, i32::MAX)));
        assert_eq!((around.width(), around.half_perimeter()), ((1 << 31) + 5, (1 << 32) + 5));
        assert_eq!(Rect::around([]), None);
    }
}
