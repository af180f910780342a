//! Plane rotations. Golub and Van Loan (2013), section 5.1.

use crate::scaling::size;
use crate::simd::{Vector, for_each_vector};
use crate::triangular::divide;
use crate::{MatrixMut, Real, Scalar, compiled, scaling};

/// The unitary matrix G = [c, s; −s̄, c], with c real.
#[derive(Clone, Copy, Debug)]
pub struct Givens<T: Scalar> {
    pub c: T::Real,
    pub s: T,
}

impl<T: Scalar> Givens<T> {
    /// The rotation with G(f, g)ᵀ = (r, 0)ᵀ, and r.
    #[inline(always)]
    pub fn new(f: T, g: T) -> (Self, T) {
        let squares = f.abs_squared() + g.abs_squared();
        if T::COMPONENTS == 2 || !scaling::is_safe(squares) {
            return Self::rescaled(f, g);
        }
        let r = squares.sqrt();
        (
            Self {
                c: f.re() / r,
                s: T::from_real(g.re() / r),
            },
            T::from_real(r),
        )
    }

    #[inline(never)]
    fn rescaled(f: T, g: T) -> (Self, T) {
        if g == T::ZERO {
            return (
                Self {
                    c: T::Real::ONE,
                    s: T::ZERO,
                },
                f,
            );
        }
        let over = |x: T, d: T::Real| divide(x, T::from_real(d));
        let phase = if f == T::ZERO {
            T::ONE
        } else {
            let f = over(f, size(f));
            over(f, f.abs_squared().sqrt())
        };
        let largest = size(f).max(size(g));
        let (f, g) = (over(f, largest), over(g, largest));
        let norm = (f.abs_squared() + g.abs_squared()).sqrt();
        let c = (phase.conj() * f).re() / norm;
        (
            Self {
                c,
                s: phase * over(g.conj(), norm),
            },
            phase.scale(norm * largest),
        )
    }

    /// G(x, y)ᵀ.
    #[inline]
    pub fn apply(self, x: T, y: T) -> (T, T) {
        (
            x.scale(self.c) + self.s * y,
            y.scale(self.c) - self.s.conj() * x,
        )
    }

    /// A ← GA, where G acts on rows `i` and `k`.
    pub fn rotate_rows(self, mut a: MatrixMut<'_, T>, i: usize, k: usize) {
        for j in 0..a.columns() {
            (a[(i, j)], a[(k, j)]) = self.apply(a[(i, j)], a[(k, j)]);
        }
    }

    /// A ← AGᴴ, where G acts on columns `j` < `k`.
    pub fn rotate_columns(self, a: MatrixMut<'_, T>, j: usize, k: usize) {
        let (left, right) = a.split_at_column(k);
        let (x, y) = (left.into_column(j), right.into_column(0));
        if self.s.im() == T::Real::ZERO {
            return compiled::rotate(x, y, self.c, self.s.re());
        }
        let conjugate = Self {
            s: self.s.conj(),
            ..self
        };
        for (x, y) in x.iter_mut().zip(y) {
            (*x, *y) = conjugate.apply(*x, *y);
        }
    }
}

/// (x, y) ← (cx + sy, cy − sx).
#[inline(always)]
pub(crate) fn rotate<T: Scalar, V: Vector<T>>(x: &mut [T], y: &mut [T], c: T::Real, s: T::Real) {
    rotate_lanes(x, y, V::splat(c), V::splat(s));
}

/// The same, with a rotation for each lane.
#[inline(always)]
pub(crate) fn rotate_lanes<T: Scalar, V: Vector<T>>(x: &mut [T], y: &mut [T], c: V, s: V) {
    assert!(x.len() == y.len());
    for_each_vector!(V, lanes in 0, x.len() => {
        let (a, b) = rotated(V::load(&x[lanes()]), V::load(&y[lanes()]), c, s);
        a.store(&mut x[lanes()]);
        b.store(&mut y[lanes()]);
    });
}

/// (cx + sy, cy − sx).
#[inline(always)]
pub(crate) fn rotated<T: Scalar, V: Vector<T>>(x: V, y: V, c: V, s: V) -> (V, V) {
    (c.mul_add(x, s * y), s.neg_mul_add(x, c * y))
}
