//! Real numbers and their elementary functions.

use core::fmt::LowerExp;

use libm::Libm;

use crate::Scalar;

/// `f32` or `f64`. The trait is sealed.
///
/// The transcendental functions are those of `libm`, so they give the same bits on every target.
/// On a concrete type, `x.ln()` is the standard library's method, which does not: write
/// `Real::ln(x)`.
pub trait Real: Scalar<Real = Self> + PartialOrd + LowerExp {
    /// The gap between 1 and the next larger number.
    const EPSILON: Self;
    /// The smallest positive normal number.
    const MIN_POSITIVE: Self;
    /// The largest finite number.
    const MAX: Self;
    /// Positive infinity.
    const INFINITY: Self;
    /// Not a number.
    const NAN: Self;
    /// The number π.
    const PI: Self;

    /// The same number as an `f64`.
    fn to_f64(self) -> f64;
    /// The nearest number to a count.
    fn from_usize(count: usize) -> Self;
    /// The correctly rounded square root.
    fn sqrt(self) -> Self;
    /// The larger of two numbers. A NaN is ignored.
    fn max(self, other: Self) -> Self;
    /// The smaller of two numbers. A NaN is ignored.
    fn min(self, other: Self) -> Self;
    /// The magnitude of `self` with the sign of `other`.
    fn copysign(self, other: Self) -> Self;
    /// eˣ.
    fn exp(self) -> Self;
    /// eˣ − 1, accurate near 0.
    fn exp_m1(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// ln(1 + x), accurate near 0.
    fn ln_1p(self) -> Self;
    /// The sine.
    fn sin(self) -> Self;
    /// The cosine.
    fn cos(self) -> Self;
    /// The tangent.
    fn tan(self) -> Self;
    /// The hyperbolic sine.
    fn sinh(self) -> Self;
    /// The hyperbolic cosine.
    fn cosh(self) -> Self;
    /// The hyperbolic tangent.
    fn tanh(self) -> Self;
    /// The inverse hyperbolic sine.
    fn asinh(self) -> Self;
    /// The angle of the point (`other`, `self`), in [−π, π].
    fn atan2(self, other: Self) -> Self;
    /// √(`self`² + `other`²), free of needless overflow and underflow.
    fn hypot(self, other: Self) -> Self;
    /// `self` to the power `other`.
    fn powf(self, other: Self) -> Self;
}

/// Defines each method as a call of the function named after its arrow.
macro_rules! forward {
    ($($name:ident($($other:ident)?) => $function:expr;)*) => {$(
        #[inline]
        fn $name(self $(, $other: Self)?) -> Self {
            $function(self $(, $other)?)
        }
    )*};
}

macro_rules! real {
    ($real:ident) => {
        impl Real for $real {
            const EPSILON: Self = $real::EPSILON;
            const MIN_POSITIVE: Self = $real::MIN_POSITIVE;
            const MAX: Self = $real::MAX;
            const INFINITY: Self = $real::INFINITY;
            const NAN: Self = $real::NAN;
            const PI: Self = core::$real::consts::PI;

            #[inline]
            fn to_f64(self) -> f64 {
                f64::from(self)
            }
            #[inline]
            fn from_usize(count: usize) -> Self {
                count as $real
            }

            // The standard library leaves the choice between 0 and −0 to the target.
            #[inline]
            fn max(self, other: Self) -> Self {
                if other > self || self.is_nan() {
                    other
                } else {
                    self
                }
            }
            #[inline]
            fn min(self, other: Self) -> Self {
                if other < self || self.is_nan() {
                    other
                } else {
                    self
                }
            }

            // Both are correctly rounded, so they agree; the standard library's is inlined.
            #[cfg(feature = "std")]
            forward! { sqrt() => $real::sqrt; }
            #[cfg(not(feature = "std"))]
            forward! { sqrt() => Libm::<$real>::sqrt; }

            forward! {
                copysign(other) => $real::copysign;
                exp() => Libm::<$real>::exp;
                exp_m1() => Libm::<$real>::expm1;
                ln() => Libm::<$real>::log;
                ln_1p() => Libm::<$real>::log1p;
                sin() => Libm::<$real>::sin;
                cos() => Libm::<$real>::cos;
                tan() => Libm::<$real>::tan;
                sinh() => Libm::<$real>::sinh;
                cosh() => Libm::<$real>::cosh;
                tanh() => Libm::<$real>::tanh;
                asinh() => Libm::<$real>::asinh;
                atan2(other) => Libm::<$real>::atan2;
                hypot(other) => Libm::<$real>::hypot;
                powf(other) => Libm::<$real>::pow;
            }
        }
    };
}

real!(f32);
real!(f64);
