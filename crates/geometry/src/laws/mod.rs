//! Checks that a geometry obeys the laws of the traits that it implements.
//!
//! [`subject!`] finds out what a geometry claims, and [`check`] runs every law that applies to it.
//! A [`Law`] measures one [`Case`], whether or not it is claimed, and so repeats a failure.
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
//! # The laws
//!
//! Each is stated, with its steps and its tolerance, above the function of its name in the source of
//! this module. A later release may add laws.
//!
//! | Claimed by | Laws |
//! |---|---|
//! | Every subject | `random_draws`, `nearest_point`, `projection_idempotent`, `projection_self_adjoint`, `dimension`, `metric`, `zero_step`, `first_order`, `membership`, `site_consistent`, `refuses_nan`, `gradient_slope` |
//! | `DotMetric`, `Frames` | `dot_metric`, `frames_orthonormal` |
//! | `SecondOrder`, `DifferentiatedRetraction`, `InverseRetraction` | `second_order`, `differentiated_retraction`, `inverse_retraction` |
//! | `Transport` | `transport_tangent`, `transport_at_zero`, `transport_continuous` |
//! | `LinearTransport` | `transport_linear`, and with `IS_IDENTITY`, `transport_is_identity` |
//! | `InverseTransport`, `Isometric`, `Locking`, `TransportBetween` | `inverse_transport`, `isometry`, `locking`, `transport_between` |
//! | `Exp`, `Log` | `exp_geodesic`, `exp_of_log`, and with both, `log_of_exp` |
//! | `Distance` | `distance_symmetric`, `distance_length` |
//! | `EuclideanHessian` | `hessian_connection`, and with `Exp` or `SecondOrder`, `hessian_slope` |
//!
//! # Steps
//!
//! Each law holds for a range of lengths of step.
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

// What `subject!` expands to. Nothing else may name these.
#[doc(hidden)]
pub use claims::{Claims, Detector, Unclaimed};
pub use embedding::{Embedding, Entries, Gram};
pub use report::{Case, Finding, Measurement, Report, check};
pub use subject::Subject;
pub use table::Law;

#[doc(inline)]
pub use claims::subject;
