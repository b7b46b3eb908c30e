//! Sends arbitrary and awkward nets through every router and every refinement pass.

mod algorithms;
mod around;
mod delay;
mod known;
mod nets;
mod quality;
mod refinement;
