//! The four number types.

use core::fmt::{Debug, Display};
use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::compiled::{Routines, Table};
use crate::{Complex, Real};

pub trait Sealed {}

/// An entry of a matrix: `f32`, `f64`, `Complex<f32>` or `Complex<f64>`. The trait is sealed.
pub trait Scalar:
    Sealed
    + Copy
    + Debug
    + Default
    + Display
    + PartialEq
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + Sum
{
    /// The type of the real and imaginary parts.
    type Real: Real;

    #[doc(hidden)]
    type Routines: Routines<Self>;

    /// The number 0.
    const ZERO: Self;
    /// The number 1.
    const ONE: Self;
    /// How many real numbers make one scalar: 1 or 2.
    const COMPONENTS: usize;

    /// The number `re + i·im`. A real type ignores `im`.
    fn from_parts(re: Self::Real, im: Self::Real) -> Self;
    /// The nearest scalar to a real constant.
    fn from_f64(value: f64) -> Self;
    /// The real part.
    fn re(self) -> Self::Real;
    /// The imaginary part, which is zero for a real type.
    fn im(self) -> Self::Real;
    /// The modulus, free of needless overflow and underflow.
    fn abs(self) -> Self::Real;
    /// The square of the modulus.
    fn abs_squared(self) -> Self::Real;
    /// Whether no part is NaN or infinite.
    fn is_finite(self) -> bool;

    /// The scalar with this real part and no imaginary part.
    #[inline]
    fn from_real(re: Self::Real) -> Self {
        Self::from_parts(re, Self::Real::ZERO)
    }

    /// The complex conjugate.
    #[inline]
    fn conj(self) -> Self {
        Self::from_parts(self.re(), -self.im())
    }

    /// The product with a real number.
    #[inline]
    fn scale(self, factor: Self::Real) -> Self {
        Self::from_parts(self.re() * factor, self.im() * factor)
    }
}

macro_rules! scalars {
    ($real:ty) => {
        impl Sealed for $real {}
        impl Sealed for Complex<$real> {}

        impl Scalar for $real {
            type Real = $real;
            type Routines = Table;
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const COMPONENTS: usize = 1;

            #[inline]
            fn from_parts(re: $real, _: $real) -> Self {
                re
            }
            #[inline]
            fn from_f64(value: f64) -> Self {
                value as $real
            }
            #[inline]
            fn re(self) -> $real {
                self
            }
            #[inline]
            fn im(self) -> $real {
                0.0
            }
            #[inline]
            fn abs(self) -> $real {
                <$real>::abs(self)
            }
            #[inline]
            fn abs_squared(self) -> $real {
                self * self
            }
            #[inline]
            fn is_finite(self) -> bool {
                <$real>::is_finite(self)
            }
        }

        impl Scalar for Complex<$real> {
            type Real = $real;
            type Routines = Table;
            const ZERO: Self = Complex::new(0.0, 0.0);
            const ONE: Self = Complex::new(1.0, 0.0);
            const COMPONENTS: usize = 2;

            #[inline]
            fn from_parts(re: $real, im: $real) -> Self {
                Complex::new(re, im)
            }
            #[inline]
            fn from_f64(value: f64) -> Self {
                Complex::new(value as $real, 0.0)
            }
            #[inline]
            fn re(self) -> $real {
                self.re
            }
            #[inline]
            fn im(self) -> $real {
                self.im
            }
            #[inline]
            fn abs(self) -> $real {
                Real::hypot(self.re, self.im)
            }
            #[inline]
            fn abs_squared(self) -> $real {
                self.re * self.re + self.im * self.im
            }
            #[inline]
            fn is_finite(self) -> bool {
                self.re.is_finite() && self.im.is_finite()
            }
        }
    };
}

scalars!(f32);
scalars!(f64);
