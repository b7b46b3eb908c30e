//! Takes a routing tree that was made for an empty plane, and makes it go around rectangles.
//!
//! Only a rectangle's open interior is closed, so wire may run along a side. A pin inside gets a
//! stub: the shortest straight way out. A budget that came from an ε applies to the sink's
//! distance around the obstacles.
//!
//! ```
//! use fabo_plus::{Effort, FaboPlus};
//! use rsmt_geom::{Net, Rect, Router};
//! use rsmt_obstacles::{Avoider, Obstacles};
//!
//! let obstacles = Obstacles::new([Rect::new((40, -10), (60, 30))]);
//! let net = Net::new([(0, 0), (100, 0)])?.with_epsilon(&"0".parse()?);
//! let mut tree = FaboPlus::new(Effort::Normal).route(&net);
//! Avoider::new(Effort::Normal).avoid(&net, &obstacles, &mut tree)?;
//! assert_eq!(tree.edge_length(), 120);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod avoider;
mod error;
mod flood;
mod graph;
mod index;
mod polish;
mod repair;
mod search;
mod survey;

pub use avoider::Avoider;
#[doc(hidden)]
pub use avoider::Goal;
pub use error::ObstacleError;
pub use index::Obstacles;
