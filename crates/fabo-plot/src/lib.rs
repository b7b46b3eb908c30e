//! SVG pictures of routing trees: several trees of one net side by side, and FABO's steps.
//!
//! A picture is a self-contained document with no script and no style sheet, so it can be saved
//! as it is or placed inside a web page or a notebook.
//!
//! ```
//! use fabo_core::Fabo;
//! use rsmt_geom::{Net, Router};
//!
//! let net = Net::new([(0, 0), (90, 10), (80, 70), (10, 80)])?.with_epsilon(&"0.1".parse()?);
//! let tree = Fabo::new().route(&net);
//! let picture = fabo_plot::trees("clk", &net, &[("fabo", &tree)])?;
//! assert!(picture.starts_with("<svg"));
//!
//! let steps = fabo_plot::steps("clk", &net);
//! assert!(steps.contains("Support tree"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chart;
mod colours;
mod details;
mod ink;
mod marks;
mod panel;
mod sheet;
mod steps;
mod trees;

pub use details::Details;
pub use fabo_evaluator::Fault;
pub use steps::steps;
pub use trees::{trees, trees_with};

/// The charts of the `fabo` program. They are not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::chart::{Chart, Series, figure};
    pub use crate::ink::escape;
}
