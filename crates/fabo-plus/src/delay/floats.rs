//! A float for each of eight candidate moves.
//!
//! Only sums, products and comparisons are used, which every platform rounds alike.

use std::ops::{Add, Mul, Sub};

use rsmt_engine::vector::LANES;

use super::circuit::Real;

/// An array of a value for each lane. `array::from_fn` is not always inlined, and then far slower.
macro_rules! each {
    (|$lane:ident| $value:expr) => {{
        let mut values = [Default::default(); LANES];
        let mut $lane = 0;
        while $lane < LANES {
            values[$lane] = $value;
            $lane += 1;
        }
        values
    }};
}
pub(super) use each;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Floats(pub [f32; LANES]);

/// All ones in the lanes where something holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mask([u32; LANES]);

macro_rules! operator {
    ($($trait:ident $name:ident),*) => {$(
        impl $trait for Floats {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(each!(|lane| self.0[lane].$name(other.0[lane])))
            }
        }
    )*};
}
operator!(Add add, Sub sub, Mul mul);

impl From<f32> for Floats {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self::splat(value)
    }
}

impl Real for Floats {
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(each!(|lane| Real::max(self.0[lane], other.0[lane])))
    }
}

impl Floats {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(each!(|i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(always)]
    pub fn apart(self, other: Self) -> Self {
        Self(each!(|lane| (self.0[lane] - other.0[lane]).abs()))
    }

    #[inline(always)]
    pub fn below(self, other: Self) -> Mask {
        Mask(each!(|lane| if self.0[lane] < other.0[lane] { !0 } else { 0 }))
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Mask {
        Mask(each!(|lane| if self.0[lane] == other.0[lane] { !0 } else { 0 }))
    }

    /// The lane with the least value.
    #[inline(always)]
    pub fn least(self) -> usize {
        (1..LANES).fold(0, |least, lane| if self.0[lane] < self.0[least] { lane } else { least })
    }
}

impl Mask {
    #[inline(always)]
    pub fn select(self, yes: Floats, no: Floats) -> Floats {
        Floats(each!(|lane| if (self.0[lane] as i32) < 0 { yes.0[lane] } else { no.0[lane] }))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(each!(|lane| self.0[lane] | other.0[lane]))
    }
}
