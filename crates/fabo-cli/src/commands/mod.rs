//! A module for each subcommand, with its `Args` and its `run`.

pub mod bench;
pub mod evaluate;
pub mod extract;
mod fast;
pub mod generate;
pub mod plot;
pub mod route;
pub mod sweep;
pub mod train;
