//! The vocabulary that rectilinear routers share: points, nets with a path budget per sink
//! and electrical values, rooted trees, and the [`Router`] trait.
//!
//! ```
//! use rsmt_geom::{Net, Tree};
//!
//! let net = Net::new([(0, 0), (60, 40), (80, -20)])?.with_epsilon(&"0.1125".parse()?);
//! assert_eq!(net.budgets(), [0, 111, 111]);
//!
//! let nodes = [((0, 0), None), ((60, 40), Some(3)), ((80, -20), Some(3)), ((60, 0), Some(0))];
//! let tree = Tree::from_nodes(3, nodes)?;
//! tree.check(&net)?;
//! assert_eq!(tree.edge_length(), 140);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decimal;
mod electrical;
mod epsilon;
mod net;
mod point;
mod rect;
mod router;
mod tree;

pub use electrical::Electrical;
pub use epsilon::{Epsilon, EpsilonError};
pub use net::{Net, NetError};
pub use point::{Length, Point};
pub use rect::Rect;
pub use router::Router;
pub use tree::{NodeId, Tree, TreeError};

/// For the other crates of this workspace. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::decimal::Decimal;
}
