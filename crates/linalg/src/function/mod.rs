//! Functions of a general square matrix.

pub(crate) mod complex;
mod exp;
mod log;
mod principal;
mod sqrt;

pub use exp::Exponential;
pub use log::Logarithm;
pub use sqrt::SquareRoot;

use crate::{Error, Matrix, MatrixRef, Real, Scalar, compiled};

macro_rules! function {
    ($name:ident, $method:ident, $what:literal, $errors:literal) => {
        impl<T: Scalar> $name<T> {
            #[doc = concat!("Finds the ", $what, " of `a`.\n\n# Errors\n", $errors)]
            pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
                let a = a.into();
                let mut function = Self::with_size(a.rows());
                function.compute(a)?;
                Ok(function)
            }

            #[doc = concat!("Finds the ", $what, " of `a`, and allocates only if it is larger")]
            /// than there is room for.
            ///
            /// # Errors
            /// As for [`new`](Self::new). The result is then unspecified.
            pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
                let a = a.into();
                assert!(a.rows() == a.columns(), "the matrix is not square");
                compiled::$method(self, a)
            }

            #[doc = concat!("The ", $what, ".")]
            pub fn matrix(&self) -> &Matrix<T> {
                &self.result
            }
        }

        function!(@method Matrix<T>, $name, $method, $what, $errors);
        function!(@method MatrixRef<'_, T>, $name, $method, $what, $errors);
    };
    (@method $matrix:ty, $name:ident, $method:ident, $what:literal, $errors:literal) => {
        impl<T: Scalar> $matrix {
            #[doc = concat!("The ", $what, " of a square matrix: see [`", stringify!($name), "`].")]
            #[doc = concat!("\n# Errors\n", $errors)]
            pub fn $method(&self) -> Result<Matrix<T>, Error> {
                $name::new(self).map(|function| function.result)
            }
        }
    };
}

function!(
    Exponential,
    exp,
    "exponential",
    "[`Error::NotFinite`], also if the result overflows."
);
function!(
    Logarithm,
    log,
    "principal logarithm",
    "[`Error::NoPrincipalLogarithm`], [`Error::NotFinite`] or [`Error::NoConvergence`]."
);
function!(
    SquareRoot,
    sqrt,
    "principal square root",
    "[`Error::NoPrincipalSquareRoot`], [`Error::NotFinite`] or [`Error::NoConvergence`]."
);

/// ‖A‖₁, the largest sum of moduli in a column; infinite if an entry is not finite.
fn one_norm<T: Scalar>(a: &Matrix<T>) -> f64 {
    let sums = (0..a.columns()).map(|j| a.column(j).iter().map(|x| x.abs().to_f64()).sum());
    sums.fold(0.0, |most, sum: f64| {
        if sum.is_nan() {
            f64::INFINITY
        } else {
            most.max(sum)
        }
    })
}

/// dₚ = ‖Aᵖ‖₁^(1/p), from Aᵖ. For a matrix far from normal it is much less than ‖A‖₁.
fn root_norm<T: Scalar>(power: &Matrix<T>, p: u8) -> f64 {
    Real::powf(one_norm(power), 1.0 / f64::from(p))
}

/// A ← A + σI.
fn shift<T: Scalar>(a: &mut Matrix<T>, sigma: f64) {
    (0..a.rows()).for_each(|i| a[(i, i)] += T::from_f64(sigma));
}

/// 2ᵏ.
fn power_of_two<R: Real>(k: i32) -> R {
    R::from_f64(libm::ldexp(1.0, k))
}

/// Whether every entry below the diagonal is zero.
fn is_upper_triangular<T: Scalar>(a: MatrixRef<'_, T>) -> bool {
    (0..a.columns()).all(|j| (j + 1..a.rows()).all(|i| a.get(i, j) == T::ZERO))
}
