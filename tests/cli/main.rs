//! End-to-end tests: they run the `fabo` binary in a scratch folder, as a user would.

mod bad_input;
#[cfg(unix)]
mod outputs;
mod routing;
mod sandbox;
mod transcripts;
