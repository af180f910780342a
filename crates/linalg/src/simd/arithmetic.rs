//! Products of scalars, real or complex, from arithmetic on components.

use core::marker::PhantomData;

use super::Vector;
use crate::Scalar;

/// A scalar that multiplies vectors: (a + ib)(x + iy) = a·(x, y) + (−b, b)·(y, x).
#[derive(Clone, Copy)]
pub(crate) struct Factor<T, V> {
    re: V,
    im: V,
    scalar: PhantomData<T>,
}

impl<T: Scalar, V: Vector<T>> Factor<T, V> {
    #[inline(always)]
    pub fn new(z: T) -> Self {
        let im = if const { T::COMPONENTS == 1 } {
            V::zero()
        } else {
            V::alternate(-z.im(), z.im())
        };
        Self {
            re: V::splat(z.re()),
            im,
            scalar: PhantomData,
        }
    }

    /// zx.
    #[inline(always)]
    pub fn times(self, x: V) -> V {
        let product = self.re * x;
        if const { T::COMPONENTS == 1 } {
            product
        } else {
            self.im.mul_add(x.swap_parts(), product)
        }
    }

    /// y + zx.
    #[inline(always)]
    pub fn add_to(self, y: V, x: V) -> V {
        let sum = self.re.mul_add(x, y);
        if const { T::COMPONENTS == 1 } {
            sum
        } else {
            self.im.mul_add(x.swap_parts(), sum)
        }
    }

    /// y − zx.
    #[inline(always)]
    pub fn subtract_from(self, y: V, x: V) -> V {
        let rest = self.re.neg_mul_add(x, y);
        if const { T::COMPONENTS == 1 } {
            rest
        } else {
            self.im.neg_mul_add(x.swap_parts(), rest)
        }
    }
}

/// The running sums of an inner product.
#[derive(Clone, Copy)]
pub(crate) struct InnerProduct<T, V> {
    /// Σ (Re x Re y, Im x Im y).
    straight: V,
    /// Σ (Re x Im y, Im x Re y).
    crossed: V,
    scalar: PhantomData<T>,
}

impl<T: Scalar, V: Vector<T>> InnerProduct<T, V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            straight: V::zero(),
            crossed: V::zero(),
            scalar: PhantomData,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, x: V, y: V) {
        self.straight = x.mul_add(y, self.straight);
        if const { T::COMPONENTS == 2 } {
            self.crossed = x.mul_add(y.swap_parts(), self.crossed);
        }
    }

    #[inline(always)]
    pub fn merge(self, other: Self) -> Self {
        Self {
            straight: self.straight + other.straight,
            crossed: self.crossed + other.crossed,
            ..self
        }
    }

    /// Σ x̄y.
    #[inline(always)]
    pub fn total(self) -> T {
        self.total_with_signs(-T::Real::ONE, T::Real::ONE)
    }

    /// Σ xy, after multiplying the imaginary parts of x and y by these signs.
    #[inline(always)]
    pub fn total_with_signs(self, x: T::Real, y: T::Real) -> T {
        if const { T::COMPONENTS == 1 } {
            return T::from_real(self.straight.sum());
        }
        let re = self.straight * V::alternate(T::Real::ONE, -x * y);
        T::from_parts(re.sum(), (self.crossed * V::alternate(y, x)).sum())
    }
}
