//! End-to-end tests: they run the `fabo` binary in a scratch folder, as a user would.

mod bad_input;
#[cfg(unix)]
mod docs;
mod fast;
mod inputs;
mod obstacles;
#[cfg(unix)]
mod outputs;
mod plot;
mod routing;
mod sandbox;
mod stored;
mod sweep;
mod timing;
mod transcripts;
