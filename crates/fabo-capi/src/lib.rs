//! The C and C++ interface to [`fabo`]. It builds a static and a shared library, and
//! `include/fabo.h` is its header.
//!
//! ```
//! use fabo_capi::{FaboBranch, FaboNet, FaboStatus, fabo_route_branches};
//! use std::ptr::{null, null_mut};
//!
//! let (x, y) = ([60, 0, 60], [40, 0, -20]);
//! let (x, y) = (x.as_ptr(), y.as_ptr());
//! let net = FaboNet { pins: 3, x, y, driver: 1, epsilon: 0.1125, budgets: null() };
//! let mut branches = [FaboBranch::default(); 4];
//! // SAFETY: the arrays have as many entries as the call is told.
//! let status = unsafe { fabo_route_branches(&net, null(), branches.as_mut_ptr(), 4, null_mut()) };
//! assert_eq!(status, FaboStatus::Ok);
//! assert_eq!(branches.map(|branch| branch.n), [3, 1, 3, 1]);
//! ```

#![allow(unsafe_code, reason = "this crate is the border with C")]

mod arrays;
mod batch;
mod calls;
mod extras;
mod job;
mod layout;
mod net;
mod obstacles;
mod options;
mod status;
mod versioned;

pub use batch::{FABO_BATCH_VERSION, FaboBatch, FaboTrees, fabo_route_batch, fabo_trees_free};
pub use calls::{
    FaboTree, fabo_branch_count, fabo_default_epsilon, fabo_flute_length, fabo_route,
    fabo_route_branches, fabo_route_with, fabo_tree_free, fabo_version,
};
pub use extras::{FABO_EXTRAS_VERSION, FaboElectrical, FaboExtras};
pub use layout::FaboBranch;
pub use net::{FABO_BUDGET_FROM_EPSILON, FaboNet};
pub use obstacles::{FaboObstacles, FaboRect, fabo_obstacles_free, fabo_obstacles_new};
pub use options::{
    FABO_ALGORITHM_EXACT, FABO_ALGORITHM_FABO, FABO_ALGORITHM_FABO_PLUS, FABO_ALGORITHM_FLUTE,
    FABO_ALGORITHM_PD, FABO_ALGORITHM_RSA, FABO_ALGORITHM_SALT, FABO_EFFORT_HIGH, FABO_EFFORT_LOW,
    FABO_EFFORT_NORMAL, FABO_OPTIONS_VERSION, FaboOptions,
};
pub use status::{FaboStatus, fabo_last_error};
