//! Joins routing trees to a static timer.
//!
//! - [`Liberty`] gives each sink its capacitance and each driver its resistance.
//! - [`Spef`] writes the trees' parasitics for the timer.
//! - [`Slacks`] reads what the timer found, and a [`Netlist`] turns that into [`Weights`] for the
//!   next round of routing.
//!
//! ```
//! use iccad15_io::NetRecord;
//! use rsmt_geom::Net;
//! use timing_io::{Netlist, Slacks, Spef, TimeUnit, Weights};
//!
//! let net = Net::new([(0, 0), (4000, 0), (4000, 3000)])?;
//! let mut record = NetRecord::new(0, "n", net).with_typical_values(1000);
//! record.pin_names = ["u1/Y", "u2/A", "out"].into_iter().collect();
//! record.electrify()?;
//!
//! let spef = Spef::new("top", '/', ['[', ']']);
//! let mut text = spef.header().into_bytes();
//! let chain = record.net.pins().iter().copied().zip([None, Some(0), Some(1)]);
//! spef.write_net(&mut text, &record, chain)?;
//! assert!(String::from_utf8(text)?.contains("2 u2:A out 7.605\n"));
//!
//! let slacks = Slacks::read("slacks.csv", &b"pin,slack\nu2/A,90\nout,-40\n"[..], TimeUnit::Ps)?;
//! let mut netlist = Netlist::new();
//! netlist.add(&record);
//! netlist.weigh(&[slacks], Weights::DEFAULT_WORTH)?.apply(0, &mut record.net)?;
//! assert!(record.net.weights()[1] == 0.0 && record.net.weights()[2] > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod liberty;
mod names;
mod slacks;
mod spef;
mod unit;
mod weights;

pub use iccad15_io::ReadError;
pub use liberty::{Liberty, Missing};
pub use slacks::Slacks;
pub use spef::{Spef, SpefError};
pub use unit::{TimeUnit, TimeUnitError};
pub use weights::{Netlist, WeighError, Weights};
