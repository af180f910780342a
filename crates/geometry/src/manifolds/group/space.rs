//! Rotations of three-dimensional space, in closed form and on the stack.

use core::array::from_fn;

use tangentia_linalg::{Matrix, Real, Scalar};

/// A 3×3 matrix, as its columns.
#[derive(Clone, Copy)]
pub(super) struct Three<R>([[R; 3]; 3]);

/// Whether `x` is real and 3×3.
#[inline]
pub(super) fn applies<T: Scalar>(x: &Matrix<T>) -> bool {
    T::COMPONENTS == 1 && x.rows() == 3
}

#[inline]
fn dot<R: Real>(a: [R; 3], b: [R; 3]) -> R {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl<R: Real> Three<R> {
    #[inline]
    fn from_fn(entry: impl Fn(usize, usize) -> R) -> Self {
        Self(from_fn(|j| from_fn(|i| entry(i, j))))
    }

    #[inline]
    pub fn read<T: Scalar<Real = R>>(a: &Matrix<T>) -> Self {
        let entries = &a.as_slice()[..9];
        Self::from_fn(|i, j| entries[i + 3 * j].re())
    }

    #[inline]
    pub fn write<T: Scalar<Real = R>>(self, a: &mut Matrix<T>) {
        for (entry, &value) in a.as_mut_slice()[..9].iter_mut().zip(self.0.as_flattened()) {
            *entry = T::from_real(value);
        }
    }

    /// The matrix of the cross product with `w`.
    #[inline]
    pub fn cross([x, y, z]: [R; 3]) -> Self {
        Self([[R::ZERO, z, -y], [-z, R::ZERO, x], [y, -x, R::ZERO]])
    }

    /// The vector whose [`cross`](Self::cross) is the skew-symmetric part.
    #[inline]
    pub fn axis(self) -> [R; 3] {
        let (Self(a), half) = (self, R::from_f64(0.5));
        [a[1][2] - a[2][1], a[2][0] - a[0][2], a[0][1] - a[1][0]].map(|twice| twice * half)
    }

    /// AB.
    #[inline]
    fn times(self, Self(b): Self) -> Self {
        let Self(a) = self;
        Self::from_fn(|i, j| dot([a[0][i], a[1][i], a[2][i]], b[j]))
    }

    /// AᵀB.
    #[inline]
    pub fn transpose_times(self, b: Self) -> Self {
        Self::from_fn(|i, j| dot(self.0[i], b.0[j]))
    }

    /// I + aW + bW², where W is the cross product with `w`.
    #[inline]
    fn quadratic(w: [R; 3], a: R, b: R) -> Self {
        let (Self(cross), diagonal) = (Self::cross(w), R::ONE - b * dot(w, w));
        Self::from_fn(|i, j| b * w[i] * w[j] + if i == j { diagonal } else { a * cross[j][i] })
    }

    /// exp W and exp(W/2), by Rodrigues' formula.
    #[inline]
    pub fn exponential(w: [R; 3]) -> (Self, Self) {
        let (half, quarter) = (R::from_f64(0.5), R::from_f64(0.25));
        // Both are functions of a quarter of the angle, with no cancellation at any angle.
        let q = dot(w, w).sqrt() * quarter;
        let (sin, cos) = (q.sin(), q.cos());
        let sinc = if q > R::EPSILON { sin / q } else { R::ONE };
        let (sinc_half, cos_half) = (sinc * cos, (cos - sin) * (cos + sin));
        (
            Self::quadratic(w, sinc_half * cos_half, half * sinc_half * sinc_half),
            Self::quadratic(w, half * sinc_half, half * quarter * sinc * sinc),
        )
    }

    /// The Cayley transform of W, and (I − W/2)⁻¹.
    #[inline]
    pub fn cayley(w: [R; 3]) -> (Self, Self) {
        let (half, quarter) = (R::from_f64(0.5), R::from_f64(0.25));
        let a = R::ONE / (R::ONE + quarter * dot(w, w));
        (
            Self::quadratic(w, a, half * a),
            Self::quadratic(w, half * a, quarter * a),
        )
    }

    /// The product with `turn`, after a step of Newton–Schulz that keeps rounding from adding up.
    #[inline]
    pub fn turned(self, turn: Self) -> Self {
        let y = self.times(turn);
        let Self(gram) = y.transpose_times(y);
        let excess = Self::from_fn(|i, j| gram[j][i] - if i == j { R::ONE } else { R::ZERO });
        let Self(correction) = y.times(excess);
        Self::from_fn(|i, j| y.0[j][i] - R::from_f64(0.5) * correction[j][i])
    }

    /// The rotation vector, of length at most π, through a multiple of the quaternion (s, v) that is
    /// read from the row of its largest component. Shepperd (1978).
    pub fn log(self) -> [R; 3] {
        let (Self(a), two) = (self, R::from_f64(2.0));
        let trace = a[0][0] + a[1][1] + a[2][2];
        let sines = self.axis().map(|sine| two * sine);
        let k = (1..3).fold(0, |k, i| if a[i][i] > a[k][k] { i } else { k });
        let (s, v) = if trace >= a[k][k] {
            (R::ONE + trace, sines)
        } else {
            let mut v: [R; 3] = from_fn(|i| a[i][k] + a[k][i]);
            v[k] += R::ONE - trace;
            (sines[k], v)
        };
        let length = dot(v, v).sqrt();
        let factor = if length > R::EPSILON {
            length.atan2(s.abs()) / length
        } else {
            R::ONE / s
        };
        v.map(|part| part * (two * factor).copysign(s))
    }
}
