//! Checks that a geometry obeys the laws of the traits that it implements.
//!
//! [`subject!`] finds out what a geometry claims, and [`check`] runs every law that applies to it.
//! Each law is also a function, which measures one [`Case`] whether or not the law is claimed.
//!
//! ```
//! use tangentia_geometry::{Sphere, laws};
//!
//! let sphere = laws::subject!(Sphere::<f64>::new(4)?);
//! let report = laws::check(&sphere, 20, 1);
//! assert!(report.passed(), "{report}");
//! # Ok::<(), tangentia_geometry::Error>(())
//! ```
//!
//! # Steps
//!
//! Each law states the lengths of step for which it holds.
//!
//! | Range | Lengths |
//! |---|---|
//! | none | The law draws no step, or chooses its own |
//! | tiny | 10⁻¹² to 10⁻⁶ |
//! | short | 10⁻¹² to the subject's [`radius`](Subject::radius), by default 1, over the point's [condition](Embedding::condition) |
//! | any | 10⁻¹² to the subject's [`longest_step`](Subject::longest_step), by default 100 |
//!
//! # Tolerances
//!
//! Errors are relative, for tangent vectors of length 1. Below, ε belongs to the geometry's real
//! type, and κ is the largest of 1, the length t of the step, and the
//! [magnitudes](crate::Manifold::magnitude) and [conditions](Embedding::condition) of its two ends.
//! No tolerance exceeds 1/32, however large κ is.
//!
//! | Kind | Tolerance |
//! |---|---|
//! | rounding | 128 ε κ |
//! | first difference | 16 ε^⅔ κ |
//! | second difference | 16 ε^½ κ |
//! | continuity | 8 (t + ε)^½ |
//!
//! A derivative is compared with central differences of twelve widths, each extrapolated to the
//! fourth order with the next, and the best agreement counts.
//!
//! # Errors
//!
//! A law returns an error if a map of the geometry does, or if the geometry lacks a map that the
//! law needs. [`check`] counts that as a failure.

mod claims;
mod derivatives;
mod embedding;
mod erased;
mod geodesics;
mod manifold;
mod report;
mod retraction;
mod subject;
mod table;
mod test_cost;
mod transport;
mod trial;

#[doc(hidden)]
pub use claims::{Claims, Detector, Unclaimed};
pub use derivatives::{gradient_slope, hessian_connection, hessian_slope};
pub use embedding::{Embedding, Entries, Gram};
pub use geodesics::{distance_length, distance_symmetric, exp_geodesic, exp_of_log, log_of_exp};
pub use manifold::{
    dimension, dot_metric, frames_orthonormal, metric, nearest_point, projection_idempotent,
    projection_self_adjoint, random_draws,
};
pub use report::{Case, Finding, Measurement, Report, check};
pub use retraction::{
    differentiated_retraction, first_order, inverse_retraction, membership, refuses_nan,
    second_order, site_consistent, zero_step,
};
pub use subject::Subject;
pub use table::{ALL, Law};
pub use transport::{
    inverse_transport, isometry, locking, transport_at_zero, transport_between,
    transport_continuous, transport_is_identity, transport_linear, transport_tangent,
};

#[doc(inline)]
pub use claims::subject;
