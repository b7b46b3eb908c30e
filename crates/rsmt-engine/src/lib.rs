//! What every router of this workspace builds on: the editable tree, what it costs, the tools that
//! passes over it share, and the choice of vector instructions.
//!
//! **This crate is unstable.** Anything in it may change in any release.
//!
//! ```
//! use rsmt_engine::Draft;
//! use rsmt_geom::{Net, NodeId, Point};
//!
//! let mut draft = Draft::default();
//! draft.reset(&Net::new([(0, 0), (60, 40), (80, -20)])?);
//! let [a, b] = [1, 2].map(NodeId::new);
//! draft[b].parent = draft.split(a, Point::new(60, 0));
//! draft.settle();
//! assert_eq!((draft.length, draft[b].depth), (140, 100));
//! # Ok::<(), rsmt_geom::NetError>(())
//! ```

mod draft;
mod objective;
mod random;
mod scan;
pub mod vector;
mod windows;

pub use draft::{Draft, Node, ROOT, ids};
pub use objective::{Cost, Delay, Load, Objective};
pub use random::Random;
pub use scan::EdgeScan;
pub use windows::Windows;
