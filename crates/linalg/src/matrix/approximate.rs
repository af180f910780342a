//! The comparison traits of the `approx` crate.
//!
//! Two matrices are close if their shapes are equal and each real and imaginary part is close.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use super::{Matrix, MatrixRef};
use crate::{Real, Scalar};

fn all_parts<T: Scalar>(
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
    close: impl Fn(&T::Real, &T::Real) -> bool,
) -> bool {
    let mut pairs = a.entries().zip(b.entries());
    a.shape() == b.shape() && pairs.all(|(x, y)| close(&x.re(), &y.re()) && close(&x.im(), &y.im()))
}

macro_rules! comparisons {
    ($matrix:ty) => {
        impl<T: Scalar<Real = R>, R: Real + AbsDiffEq<Epsilon = R>> AbsDiffEq for $matrix {
            type Epsilon = R;

            fn default_epsilon() -> R {
                R::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: R) -> bool {
                all_parts(self.view(), other.view(), |x, y| x.abs_diff_eq(y, epsilon))
            }
        }

        impl<T: Scalar<Real = R>, R: Real + RelativeEq<Epsilon = R>> RelativeEq for $matrix {
            fn default_max_relative() -> R {
                R::default_max_relative()
            }

            fn relative_eq(&self, other: &Self, epsilon: R, most: R) -> bool {
                all_parts(self.view(), other.view(), |x, y| {
                    x.relative_eq(y, epsilon, most)
                })
            }
        }

        impl<T: Scalar<Real = R>, R: Real + UlpsEq<Epsilon = R>> UlpsEq for $matrix {
            fn default_max_ulps() -> u32 {
                R::default_max_ulps()
            }

            fn ulps_eq(&self, other: &Self, epsilon: R, most: u32) -> bool {
                all_parts(self.view(), other.view(), |x, y| {
                    x.ulps_eq(y, epsilon, most)
                })
            }
        }
    };
}

comparisons!(Matrix<T>);
comparisons!(MatrixRef<'_, T>);
