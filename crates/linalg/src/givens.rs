//! Plane rotations. Golub and Van Loan (2013), section 5.1.

use crate::{MatrixMut, Real, Scalar};

/// The unitary matrix G = [c, s; −s̄, c], with c real.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Givens<T: Scalar> {
    pub c: T::Real,
    pub s: T,
}

impl<T: Scalar> Givens<T> {
    /// The rotation with G(f, g)ᵀ = (r, 0)ᵀ, and r.
    #[inline]
    pub fn new(f: T, g: T) -> (Self, T) {
        let (zero, one) = (T::Real::ZERO, T::Real::ONE);
        if g == T::ZERO {
            return (Self { c: one, s: T::ZERO }, f);
        }
        let over = |x: T, d: T::Real| T::from_parts(x.re() / d, x.im() / d);
        // Subnormal moduli have too few digits to make G unitary.
        let largest = f.abs().max(g.abs());
        let (f, g) = (over(f, largest), over(g, largest));
        let norm = (f.abs_squared() + g.abs_squared()).sqrt();
        let phase = if f == T::ZERO {
            T::ONE
        } else {
            let f = over(f, f.re().abs().max(f.im().abs()).max(zero));
            over(f, f.abs())
        };
        let rotation = Self {
            c: f.abs() / norm,
            s: phase * over(g.conj(), norm),
        };
        (rotation, phase.scale(norm * largest))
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
        let conjugate = Self {
            s: self.s.conj(),
            ..self
        };
        let (left, right) = a.split_at_column(k);
        for (x, y) in left.into_column(j).iter_mut().zip(right.into_column(0)) {
            (*x, *y) = conjugate.apply(*x, *y);
        }
    }
}
