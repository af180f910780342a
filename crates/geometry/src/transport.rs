//! The transports that a manifold's `with_transport` can choose. Each manifold's page says which of
//! them it has, and gives their formulas.

/// Orthogonal projection onto the new tangent space. It is cheap, and not isometric.
#[derive(Clone, Copy, Debug, Default)]
pub struct Projection;

/// Parallel transport of the Levi-Civita connection. It is isometric.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parallel;

/// The derivative of the retraction. It is not isometric.
#[derive(Clone, Copy, Debug, Default)]
pub struct Differentiated;

/// The vector keeps its coefficients in an orthonormal frame, on a manifold that stores tangent
/// vectors in such a frame anyway. It is isometric, and costs nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parallelization;
