//! The retractions that a manifold's `with_retraction` can choose. Each manifold's page says which
//! of them it has, and gives their formulas.

/// The exponential map: the step follows the geodesic.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exponential;

/// Add the step, then scale to unit length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Normalization;

/// Add the step, then take the Q factor whose R has a nonnegative diagonal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Qf;

/// Add the step, then take the nearest matrix with orthonormal columns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Polar;

/// Rotate by the Cayley transform of a skew-Hermitian matrix made from the step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cayley;

/// The exponential map's Taylor series, cut after its quadratic term.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quadratic;
