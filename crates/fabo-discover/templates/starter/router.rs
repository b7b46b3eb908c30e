//! The construction. As it stands it is SALT, so it gains nothing over that baseline.
//!
//! What there is to build on:
//! - `net.pins()` (the driver first) and `net.budgets()`; `Point { x, y }` and `a.distance(b)`.
//! - `tree.reset(pins)` makes a star, `tree.push(point, parent)` adds a Steiner point and returns
//!   its `NodeId`, and `tree.set_parent(node, parent)` moves a node. `NodeId::new(i)` is pin `i`.
//! - `tree.points()`, `tree.parents()`, `tree.path_lengths()`, `tree.edge_length()`, and
//!   `tree.check(net)`, which fails if a budget is broken.
//! - `fabo::route(net, &Options::new().algorithm(Algorithm::Flute))` gives a short tree that
//!   ignores budgets; `Algorithm::Rsa` gives shortest paths.
//! - `Salt::route_from(net, &support, &mut tree)` repairs a tree of your own.

use fabo::{Net, Router, Tree};
use salt_rs::Salt;

#[derive(Default)]
pub struct Candidate {
    salt: Salt,
}

impl Candidate {
    pub fn route(&mut self, net: &Net) -> Tree {
        self.salt.route(net)
    }
}
