//! Laws applied where they are false. Each row must be caught.

use tangentia_geometry::laws::{self, Law, subject};

use super::geometries::sizes;
use super::orthant::Orthant;
use super::row;
use super::runner::Row;

pub fn rows() -> Vec<Row> {
    let rows = laws::ALL
        .iter()
        .filter(|law| law.name() != "transport_tangent")
        .map(|&law| broken(law));
    rows.map(Row::into_control).collect()
}

/// The orthant, with the fault that `law` is there to find.
fn broken(law: Law) -> Row {
    let build = move |indices| {
        let (size, fault) = (sizes(indices).0, law.name());
        Ok(subject!(Orthant { size, fault }).longest_step(5.0))
    };
    row("broken Orthant", law, Box::new(build))
}
