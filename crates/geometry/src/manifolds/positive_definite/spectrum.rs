//! The eigendecomposition of BBᴴ from B, with small eigenvalues as accurate as large ones.
//!
//! A logarithm needs every eigenvalue to a small relative error. Methods that reduce a matrix to a
//! few diagonals give that only for the largest, where Jacobi's method gives it for all of them
//! however the rows or columns of B are scaled. Demmel and Veselić (1992).

use alloc::{vec, vec::Vec};

use tangentia_linalg::{Matrix, Real, Scalar, vector};

use crate::Error;

/// Convergence is quadratic, and takes about ten sweeps. Rows of very different sizes need one more
/// for each factor of ε between them.
const MOST_SWEEPS: usize = 100;

/// B = UΣVᴴ, by rotating pairs of columns until all are orthogonal.
#[derive(Clone, Debug)]
pub(super) struct Spectrum<T: Scalar> {
    /// B before [`compute`](Self::compute), and U after it.
    pub vectors: Matrix<T>,
    /// The diagonal of Σ, in no order.
    pub roots: Vec<T::Real>,
}

impl<T: Scalar> Spectrum<T> {
    pub fn new(size: usize) -> Self {
        Self {
            vectors: Matrix::zeros(size, size),
            roots: vec![T::Real::ZERO; size],
        }
    }

    /// Decomposes what `vectors` holds, and writes V to `right` if there is one.
    pub fn compute(&mut self, mut right: Option<&mut Matrix<T>>) -> Result<(), Error> {
        let n = self.roots.len();
        self.roots.fill(T::Real::ONE);
        (0..n).try_for_each(|j| self.normalize(j))?;
        if let Some(v) = &mut right {
            v.set_identity();
        }
        let tolerance = T::Real::from_usize(4 * n).sqrt() * T::Real::EPSILON;
        for _ in 0..MOST_SWEEPS {
            let mut converged = true;
            for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
                let (p, q) = if self.roots[i] >= self.roots[j] {
                    (i, j)
                } else {
                    (j, i)
                };
                let cosine = vector::inner(self.vectors.column(p), self.vectors.column(q));
                if cosine.abs() > tolerance {
                    converged = false;
                    self.orthogonalize(p, q, cosine, right.as_deref_mut())?;
                }
            }
            if converged {
                return Ok(());
            }
        }
        Err(tangentia_linalg::Error::NoConvergence.into())
    }

    /// Writes log BBᴴ = 2U log(Σ) Uᴴ.
    pub fn write_log(&self, log: &mut Matrix<T>, work: &mut Matrix<T>) {
        work.copy_from(&self.vectors);
        for (j, &root) in self.roots.iter().enumerate() {
            vector::scale(work.column_mut(j), T::Real::from_f64(2.0) * root.ln());
        }
        log.set_hermitian_from_product(&*work, self.vectors.adjoint());
    }

    /// Rotates the longer column `p` against the column `q`. Columns are kept at length 1 beside
    /// their lengths, so no square can overflow.
    fn orthogonalize(
        &mut self,
        p: usize,
        q: usize,
        cosine: T,
        right: Option<&mut Matrix<T>>,
    ) -> Result<(), Error> {
        let (one, two) = (T::Real::ONE, T::Real::from_f64(2.0));
        let ratio = self.roots[q] / self.roots[p];
        let gap = (one - ratio) * (one + ratio);
        // The tangent of the rotation is `ratio` times this.
        let t = cosine.scale(two / (gap + gap.hypot(two * ratio * cosine.abs())));
        let c = one / (one + t.scale(ratio).abs_squared()).sqrt();
        mix(
            &mut self.vectors,
            (p, q),
            c,
            t.conj().scale(ratio * ratio),
            -t,
        );
        if let Some(v) = right {
            mix(v, (p, q), c, t.conj().scale(ratio), -t.scale(ratio));
        }
        self.normalize(p)?;
        self.normalize(q)
    }

    fn normalize(&mut self, j: usize) -> Result<(), Error> {
        let length = vector::norm(self.vectors.column(j));
        self.roots[j] *= length;
        if !(self.roots[j].is_finite() && self.roots[j].min(length) >= T::Real::MIN_POSITIVE) {
            return Err(Error::NotFinite);
        }
        vector::scale(self.vectors.column_mut(j), T::Real::ONE / length);
        Ok(())
    }
}

/// Replaces the columns (x, y) at these two indices by c (x + αy, y + βx).
fn mix<T: Scalar>(a: &mut Matrix<T>, (p, q): (usize, usize), c: T::Real, alpha: T, beta: T) {
    let n = a.rows();
    let (head, tail) = a.as_mut_slice().split_at_mut(p.max(q) * n);
    let (first, last) = (&mut head[p.min(q) * n..][..n], &mut tail[..n]);
    let (x, y) = if p < q { (first, last) } else { (last, first) };
    for (x, y) in x.iter_mut().zip(y) {
        (*x, *y) = ((*x + alpha * *y).scale(c), (*y + beta * *x).scale(c));
    }
}
