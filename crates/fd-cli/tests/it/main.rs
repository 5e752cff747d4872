//! Runs the `flipdist` binary as a user or a script does.

mod batch;
mod center;
mod examples;
mod files;
mod paper;
#[cfg(unix)]
mod process;
mod rounds;
mod sandbox;
mod solve;
mod verify;
