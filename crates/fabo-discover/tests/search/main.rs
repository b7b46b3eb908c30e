//! End-to-end runs with scripted agents.
//!
//! No test depends on how fast anything is: only commands that never end get a short time limit,
//! and a test that kills waits for a file that says when.

mod candidates;
mod demo;
mod harness;
mod init;
mod model;
mod recovery;
mod released;
mod rubbish;
