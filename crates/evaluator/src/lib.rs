//! Checks routing trees and measures them: length, stretch α, lightness β, delay γ and sharing.
//!
//! The evaluator trusts no router. It takes a plain list of nodes, such as
//! [`Tree::nodes`](rsmt_geom::Tree::nodes) or the lines of a tree file, and does all its own
//! measuring. β and γ are relative to the net's FLUTE length, which the caller supplies.
//! Among [`Blockages`] it also checks crossings, and finds its own distances for the budgets.
//!
//! ```
//! use fabo_evaluator::{Evaluator, Fault};
//! use rsmt_geom::Net;
//!
//! let mut net = Net::new([(0, 0), (10, 0), (0, 10)])?;
//! let chain = [((0, 0), None), ((10, 0), Some(0)), ((0, 10), Some(1))];
//!
//! let mut evaluator = Evaluator::new();
//! let tree = evaluator.evaluate(&net, chain)?;
//! assert_eq!((tree.wirelength(), tree.alpha(), tree.beta(20)), (30, 3.0, 1.5));
//!
//! net.set_budget(2, 29)?;
//! let fault = evaluator.evaluate(&net, chain).unwrap_err();
//! assert_eq!(fault, Fault::OverBudget { pin: 2, path: 30, budget: 29 });
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blockages;
mod delay;
mod evaluation;
mod evaluator;
mod fault;
mod shape;
mod wires;

pub use blockages::Blockages;
pub use delay::DelayModel;
pub use evaluation::Evaluation;
pub use evaluator::Evaluator;
pub use fault::Fault;
