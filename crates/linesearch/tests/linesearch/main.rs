//! The line searches, through their public interface.

// Test functions may use the platform's mathematics: no test here depends on its last bit.
#![allow(clippy::disallowed_methods)]

mod first_step;
mod hard_cases;
mod more_thuente;
mod options;
mod properties;
mod rounding;
mod rules;
mod support;
mod theory;
