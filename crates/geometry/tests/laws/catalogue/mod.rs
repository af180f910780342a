//! Every geometry with every law that it claims, and the controls that show each law able to fail.
//!
//! `cargo test` and `cargo xtask verify` both compile this folder, so it has no `crate::` paths.

mod controls;
mod embeddings;
mod geometries;
pub mod orthant;
pub mod runner;
pub mod torus;

use tangentia_geometry::Error;
use tangentia_geometry::laws::{Law, Subject};

use runner::{Input, Row};

/// Builds a geometry from three size indices, each from 0 (degenerate) to 7.
type Build = Box<dyn Fn([usize; 3]) -> Result<Subject, Error> + Send + Sync>;

/// One row for each claim of each geometry, and then the controls.
pub fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (name, build) in geometries::all() {
        let subject = build([0; 3]).expect("the smallest sizes are valid");
        let claimed = Law::ALL.iter().filter(|law| law.is_claimed_by(&subject));
        rows.extend(claimed.map(|&law| row(&name, law, Box::new(build))));
    }
    rows.extend(controls::rows());
    rows
}

fn row(name: &str, law: Law, build: Build) -> Row {
    Row::new(name, law.name(), move |input: Input| {
        let subject = build(input.sizes).map_err(|error| error.to_string())?;
        let case = law.case(&subject, input.seed, input.position());
        match law.measure(&subject, case) {
            Ok(found) => Ok((found.error, found.tolerance)),
            Err(error) => Err(format!("{error} (step {:.1e})", case.step)),
        }
    })
}
