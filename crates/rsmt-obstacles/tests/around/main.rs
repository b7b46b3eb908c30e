//! Sends arbitrary nets around arbitrary rectangles. The evaluator and an exact solver judge them.

mod exact;
mod known;
mod scenes;
mod valid;
