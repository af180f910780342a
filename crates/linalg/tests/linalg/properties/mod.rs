//! Properties of every routine, in the manner of LAPACK's tests. `cargo xtask verify` runs them too.
//!
//! A check reports the worst of its errors as a multiple of n·ε, where n is the longer side of the
//! matrix: a residual relative to the Frobenius norm of the data, or a loss of orthogonality
//! ‖QᴴQ − I‖. A structure that must be exact, such as a triangle of zeros, is an `Err` if it is not.

mod equations;
mod factorizations;
pub mod inputs;

use tangentia_linalg::{Complex, Matrix, Real, Scalar};

use self::inputs::Case;

/// No error may exceed this multiple of n·ε. LAPACK's own tests allow 20 to 50.
pub const TOLERANCE: f64 = 10.0;

pub type Outcome = Result<f64, Box<dyn std::error::Error>>;

/// A check on the case drawn from three sizes in 0..=7 and a seed: the error and its tolerance.
pub type Property = fn(sizes: [usize; 3], seed: u64) -> Result<(f64, f64), String>;

/// One routine in one scalar type.
pub struct Law {
    pub subject: String,
    pub statement: &'static str,
    #[allow(dead_code, reason = "only the crate's tests choose their own cases")]
    pub check: fn(&mut Case) -> Outcome,
    pub property: Property,
}

macro_rules! laws {
    ($($subject:literal, $module:ident::$check:ident, $statement:literal;)*) => {
        fn laws_in<T: Scalar>(scalar: &str) -> Vec<Law> {
            vec![$(Law {
                subject: format!("{}<{scalar}>", $subject),
                statement: $statement,
                check: $module::$check::<T>,
                property: |sizes, seed| run($module::$check::<T>, Case::draw(sizes, seed)),
            }),*]
        }
    };
}

laws! {
    "Matrix", equations::product, "products equal their sums";
    "Triangular", equations::triangular, "solves and products agree with the full matrix";
    "Qr", factorizations::qr, "A = QR, Q unitary";
    "Qr", equations::least_squares, "the residual is orthogonal to the range";
    "Lu", factorizations::lu, "PA = LU";
    "Lu", equations::lu_solve, "solves and inverts";
    "Cholesky", factorizations::cholesky, "A = LLᴴ, and solves";
    "HermitianEigen", factorizations::hermitian_eigen, "A = UΛUᴴ, U unitary";
    "HermitianEigenBatch", factorizations::hermitian_eigen_batch, "each A = UΛUᴴ, U unitary";
    "Svd", factorizations::svd, "A = UΣVᴴ, U and V unitary";
    "PolarDecomposition", factorizations::polar, "A = WH, W orthonormal, H semidefinite";
    "Hessenberg", factorizations::hessenberg, "A = QHQᴴ, Q unitary";
    "Schur", factorizations::schur, "A = QTQᴴ, Q unitary";
    "Sylvester", equations::sylvester, "AX + XB = C";
    "Lyapunov", equations::lyapunov, "AX + XAᴴ = C";
    "Exponential", equations::exp, "equals its series";
    "Logarithm", equations::log, "inverts the exponential";
    "SquareRoot", equations::sqrt, "X² = A, on the principal branch";
}

/// Every law in every scalar type.
pub fn laws() -> Vec<Law> {
    let types = [
        laws_in::<f32>("f32"),
        laws_in::<f64>("f64"),
        laws_in::<Complex<f32>>("Complex<f32>"),
        laws_in::<Complex<f64>>("Complex<f64>"),
    ];
    types.into_iter().flatten().collect()
}

/// The subject, statement and property of every law.
pub fn properties() -> Vec<(String, &'static str, Property)> {
    let row = |law: Law| (law.subject, law.statement, law.property);
    laws().into_iter().map(row).collect()
}

/// Runs one check. A NaN is a failure.
pub fn run(check: fn(&mut Case) -> Outcome, mut case: Case) -> Result<(f64, f64), String> {
    let name = format!("{case:?}");
    match check(&mut case) {
        Ok(error) if error.is_nan() => Err(format!("NaN on {name}")),
        Ok(error) => Ok((error, TOLERANCE)),
        Err(error) => Err(format!("{error} on {name}")),
    }
}

/// The largest error, or NaN if there is one.
fn worst(errors: &[f64]) -> Outcome {
    let larger = |a: f64, &b: &f64| if a.is_nan() || a > b { a } else { b };
    Ok(errors.iter().fold(0.0, larger))
}

fn require(holds: bool, fact: &str) -> Result<(), String> {
    holds
        .then_some(())
        .ok_or_else(|| format!("it is false that {fact}"))
}

/// error/(n·ε·scale), where 0/0 is 0. A scale that overflowed would excuse any error, and gives NaN.
fn ratio<R: Real>(error: R, scale: R, n: usize) -> f64 {
    if error == R::ZERO {
        return 0.0;
    }
    if !scale.is_finite() {
        return f64::NAN;
    }
    error.to_f64() / scale.to_f64() / (n.max(1) as f64 * R::EPSILON.to_f64())
}

/// ‖computed − A‖/(n·ε·‖A‖).
fn residual<T: Scalar>(computed: &Matrix<T>, a: &Matrix<T>) -> f64 {
    ratio((computed - a).norm(), a.norm(), a.rows().max(a.columns()))
}

/// ‖QᴴQ − I‖/(n·ε).
fn orthogonality<T: Scalar>(q: &Matrix<T>) -> f64 {
    let defect = q.adjoint() * q - Matrix::identity(q.columns(), q.columns());
    ratio(defect.norm(), T::Real::ONE, q.rows())
}

/// Whether A is zero below the diagonal numbered `band`, counting down from the main one.
fn is_zero_below<T: Scalar>(a: &Matrix<T>, band: usize) -> bool {
    (0..a.columns()).all(|j| (j + band + 1..a.rows()).all(|i| a[(i, j)] == T::ZERO))
}
