//! Bounding boxes in exact arithmetic, so that a position is rounded once, at the end.

use std::ops::Add;

use rsmt_geom::{Point, Rect};

use crate::error::Result;
use crate::lexer::Lexer;

/// A length in ticks: of a micron in LEF, and of a database unit in DEF.
pub(crate) type Fine = i128;

/// Every LEF grid is a whole number of 10⁻⁷ µm.
pub(crate) const DECIMALS: u32 = 7;

/// Ticks per unit. Half a width must be whole too.
pub(crate) const TICKS: Fine = 2 * Fine::pow(10, DECIMALS);

pub(crate) type Xy = [Fine; 2];

fn per_axis(value: impl Fn(usize) -> Fine) -> Xy {
    [value(0), value(1)]
}

/// A [`Rect`] in ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    low: Xy,
    high: Xy,
}

impl Bounds {
    pub fn point(at: Xy) -> Self {
        Self { low: at, high: at }
    }

    /// The rectangle of this size whose centre is the origin.
    pub fn centred(size: Xy) -> Self {
        Self::spanning(size.map(|side| -side / 2), size.map(|side| side / 2))
    }

    pub fn spanning(a: Xy, b: Xy) -> Self {
        Self::point(a).union(Self::point(b))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: per_axis(|axis| self.low[axis].min(other.low[axis])),
            high: per_axis(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    pub fn around(points: &[Xy]) -> Option<Self> {
        points.iter().copied().map(Self::point).reduce(Self::union)
    }

    pub fn scaled(self, factor: Fine) -> Self {
        Self { low: per_axis(|i| self.low[i] * factor), high: per_axis(|i| self.high[i] * factor) }
    }

    pub fn middle(self) -> Xy {
        per_axis(|axis| self.low[axis].midpoint(self.high[axis]))
    }

    /// The Manhattan distance from here to the centre of `other`.
    pub fn gap_to_centre(self, other: Self) -> Fine {
        let centre = other.middle();
        let gap = |i: usize| (centre[i] - centre[i].clamp(self.low[i], self.high[i])).abs();
        gap(0) + gap(1)
    }

    /// The least rectangle of whole database units that holds this, if it fits in 32 bits.
    pub fn covering(self) -> Option<Rect> {
        let floor = |ticks: Fine| i32::try_from(ticks.div_euclid(TICKS)).ok();
        let corner = |[x, y]: Xy, up: Fine| floor(x + up).zip(floor(y + up));
        Some(Rect::new(corner(self.low, 0)?, corner(self.high, TICKS - 1)?))
    }

    /// The centre, floored to whole database units.
    pub fn centre(self) -> Xy {
        per_axis(|axis| (self.low[axis] + self.high[axis]).div_euclid(2 * TICKS))
    }
}

/// The bounds of one shape as it is moved over every point of another.
impl Add for Bounds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            low: per_axis(|axis| self.low[axis] + other.low[axis]),
            high: per_axis(|axis| self.high[axis] + other.high[axis]),
        }
    }
}

/// An orientation: whether x is mirrored, whether y is, and whether the two then swap.
pub(crate) type Turn = [bool; 3];

/// Where DEF puts a cell or a port.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub at: Point,
    pub turn: Turn,
}

impl Placement {
    /// Reads `( x y ) orientation`.
    pub fn read(lexer: &mut Lexer) -> Result<Self> {
        lexer.expect("(")?;
        let at = Point::new(lexer.rounded()?, lexer.rounded()?);
        lexer.expect(")")?;
        lexer.step()?;
        let turn = match lexer.which(&["N", "FS", "FN", "S", "W", "E", "FW", "FE"]) {
            "N" => [false, false, false],
            "FN" => [true, false, false],
            "FS" => [false, true, false],
            "S" => [true, true, false],
            "FW" => [false, false, true],
            "E" => [true, false, true],
            "W" => [false, true, true],
            "FE" => [true, true, true],
            _ => return Err(lexer.expected("an orientation (N, S, E, W, FN, FS, FE or FW)")),
        };
        Ok(Self { at, turn })
    }

    /// Where `shape` of a cell of this `size` lands. The placed point is the lower left corner of
    /// the turned cell. A port turns about its point, as a cell of no size does.
    pub fn place(self, shape: Bounds, size: Xy) -> Bounds {
        let at = [self.at.x, self.at.y];
        let place = |corner: Xy| {
            per_axis(|axis| {
                let i = axis ^ usize::from(self.turn[2]);
                Fine::from(at[axis]) * TICKS
                    + if self.turn[i] { size[i] - corner[i] } else { corner[i] }
            })
        };
        Bounds::spanning(place(shape.low), place(shape.high))
    }
}

/// The shapes of a via, whether drawn or given by the parameters of a via rule.
#[derive(Default)]
pub(crate) struct Via {
    drawn: Option<Bounds>,
    cut_size: Option<Xy>,
    cut_spacing: Xy,
    /// Columns and rows after the first.
    more_cuts: Xy,
    origin: Xy,
    /// Of the bottom and of the top metal.
    enclosures: [Xy; 2],
    offsets: [Xy; 2],
}

impl Via {
    pub fn draw(&mut self, corners: &[Xy]) {
        self.drawn = self.drawn.into_iter().chain(Bounds::around(corners)).reduce(Bounds::union);
    }

    /// Reads the values of the current word if it is a parameter. LEF and DEF differ only in how
    /// they write a `length`.
    pub fn read_parameter<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        length: fn(&mut Lexer<'a>) -> Result<Fine>,
    ) -> Result<()> {
        let pair = |lexer: &mut Lexer<'a>| Ok([length(lexer)?, length(lexer)?]);
        match lexer.which(&["CUTSIZE", "CUTSPACING", "ROWCOL", "ORIGIN", "ENCLOSURE", "OFFSET"]) {
            "CUTSIZE" => self.cut_size = Some(pair(lexer)?),
            "CUTSPACING" => self.cut_spacing = pair(lexer)?,
            "ORIGIN" => self.origin = pair(lexer)?,
            "ENCLOSURE" => self.enclosures = [pair(lexer)?, pair(lexer)?],
            "OFFSET" => self.offsets = [pair(lexer)?, pair(lexer)?],
            "ROWCOL" => {
                let (rows, columns) = (lexer.positive()?, lexer.positive()?);
                self.more_cuts = [columns, rows].map(|count| Fine::from(count - 1));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn bounds(&self) -> Bounds {
        let Some(cut) = self.cut_size else { return self.drawn.unwrap_or_default() };
        let size = per_axis(|i| cut[i] + self.more_cuts[i] * (cut[i] + self.cut_spacing[i]));
        let cuts = Bounds::centred(size) + Bounds::point(self.origin);
        let metal = |layer: usize| {
            cuts + Bounds::centred(self.enclosures[layer].map(|v| 2 * v))
                + Bounds::point(self.offsets[layer])
        };
        cuts.union(metal(0)).union(metal(1))
    }
}
