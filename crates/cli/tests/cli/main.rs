//! Tests of the command line, all through the binary.

#![allow(clippy::disallowed_methods)]

mod commands;
mod damage;
mod data;
mod market;
mod npy;
mod output;
#[cfg(unix)]
mod process;
mod support;
mod tables;
mod usage;
