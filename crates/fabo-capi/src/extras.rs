use std::ptr::null;

use crate::FaboObstacles;
use crate::versioned::Versioned;

/// The `version` of the `FaboExtras` in this header.
pub const FABO_EXTRAS_VERSION: u32 = 1;

/// What the wire and the driver are made of.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct FaboElectrical {
    /// The wire's ohms per database unit.
    pub unit_resistance: f64,
    /// The wire's farads per database unit.
    pub unit_capacitance: f64,
    /// The driver's ohms.
    pub driver_resistance: f64,
}

/// What `FaboNet` and `FaboOptions` have no room for. Set `version`; in every other field 0 or null
/// is the default. An array with an entry per pin is in the order of `x` and `y`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FaboExtras {
    /// `FABO_EXTRAS_VERSION`. It tells a later library which fields the caller has.
    pub version: u32,
    /// If not 0, trees are laid out as by `fabo_route_branches`.
    pub flute_layout: u32,
    /// One number from 0 to 1, for `FABO_ALGORITHM_PD`. The default is 0.3.
    pub alpha: *const f64,
    /// What the wire must keep out of. It implies `rectilinear`, and epsilon then applies to a
    /// sink's shortest distance around the obstacles.
    pub obstacles: *const FaboObstacles,
    /// One set of values, for all nets. The fields below need it, and so do delays in the result.
    pub electrical: *const FaboElectrical,
    /// Each net's driver's ohms, in place of those in `electrical`.
    pub driver_resistances: *const f64,
    /// Each pin's capacitance in farads. The default is 0.
    pub loads: *const f64,
    /// For each pin, how many database units of wire a picosecond of its delay is worth.
    /// `FABO_ALGORITHM_FABO_PLUS` minimizes the length plus the weighted sum of the delays.
    pub weights: *const f64,
    /// L, with which `FABO_ALGORITHM_FABO_PLUS` minimizes the length over FLUTE's, plus L times the
    /// worst delay over its lower bound.
    pub delay_weight: f64,
}

impl Default for FaboExtras {
    fn default() -> Self {
        Self {
            version: FABO_EXTRAS_VERSION,
            flute_layout: 0,
            alpha: null(),
            obstacles: null(),
            electrical: null(),
            driver_resistances: null(),
            loads: null(),
            weights: null(),
            delay_weight: 0.0,
        }
    }
}

// SAFETY: it is all numbers and raw pointers.
unsafe impl Versioned for FaboExtras {
    const NAME: &str = "extras";
    const SIZES: &[usize] = &[size_of::<Self>()];
}
