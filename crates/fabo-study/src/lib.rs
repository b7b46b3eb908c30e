//! The experiments of the `fabo` command, and the measures that they share with it.
//!
//! They route through [`fabo::Worker`], take nets and return text: flags, files and threads are
//! the command line's. Nothing here is part of the stable interface.
#![doc(hidden)]

pub mod bench;
pub mod generate;
pub mod peers;
pub mod setting;
pub mod summary;
pub mod sweep;
pub mod text;
pub mod train;
pub mod verdict;
