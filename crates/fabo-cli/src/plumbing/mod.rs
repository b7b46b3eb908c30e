//! What the commands share: flags, inputs, threads, outputs and the terminal.

pub mod budgets;
pub mod console;
mod gzip;
pub mod input;
pub mod judge;
pub mod options;
pub mod output;
pub mod paths;
pub mod pipeline;
pub mod report;
pub mod results;
pub mod signals;
mod staged;
