//! The solvers, held against answers and theorems that are known without them.

#![allow(clippy::disallowed_methods)]

mod accuracy;
mod allocation;
mod awkward;
mod checks;
mod costs;
mod directions;
mod driver;
mod hard_cases;
mod manifolds;
mod preconditioners;
mod properties;
mod scale;
mod steps;
mod support;
mod theory;
