use std::fmt;

/// A wire length in database units. It holds any sum of distances within one net.
pub type Length = i64;

/// A place on the Manhattan plane, in database units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The horizontal coordinate.
    pub x: i32,
    /// The vertical coordinate.
    pub y: i32,
}

impl Point {
    /// The point at `x`, `y`.
    #[inline]
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The Manhattan distance to `other`.
    #[inline]
    pub fn distance(self, other: Self) -> Length {
        (Length::from(self.x) - Length::from(other.x)).abs()
            + (Length::from(self.y) - Length::from(other.y)).abs()
    }

    /// The point of the bounding box of `a` and `b` that is nearest to `self`.
    ///
    /// It is also where the shortest tree over the three points branches, whatever their order.
    #[inline]
    pub fn median(self, a: Self, b: Self) -> Self {
        let middle = |v: i32, a: i32, b: i32| v.max(a.min(b)).min(a.max(b));
        Self::new(middle(self.x, a.x, b.x), middle(self.y, a.y, b.y))
    }
}

impl From<(i32, i32)> for Point {
    #[inline]
    fn from((x, y): (i32, i32)) -> Self {
        Self { x, y }
    }
}

impl From<[i32; 2]> for Point {
    #[inline]
    fn from([x, y]: [i32; 2]) -> Self {
        Self { x, y }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}
