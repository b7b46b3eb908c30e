//! FABO, flow-aware breakpoint optimization, as its paper defines it.
//!
//! Where SALT repairs one sink at a time, FABO finds every place at which a sink's path may be
//! fed by a new wire from the root, and picks places that serve many sinks.
//!
//! ```
//! use fabo_core::{Fabo, Net, Router};
//!
//! let net = Net::new([(0, 0), (90, 10), (80, 70), (10, 80)])?.with_epsilon(&"0.1".parse()?);
//! let tree = Fabo::new().route(&net);
//! tree.check(&net)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod acceptance;
mod clusters;
mod connector;
mod cover;
mod intervals;
mod nearby;
mod realization;
mod release;
mod router;
mod search;
#[cfg(test)]
mod theorems;

pub use router::{Explanation, Fabo, Supports};
#[doc(no_inline)]
pub use rsmt_geom::{Net, NodeId, Router, Tree, TreeError};
