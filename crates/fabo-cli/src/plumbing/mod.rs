//! What the commands share: flags, inputs, threads, outputs and the terminal.

pub mod console;
mod design;
pub mod globs;
pub mod goals;
mod gzip;
pub mod input;
pub mod judge;
pub mod obstacles;
pub mod options;
pub mod output;
pub mod paths;
pub mod pipeline;
pub mod report;
pub mod results;
pub mod signals;
mod staged;
pub mod timing;
