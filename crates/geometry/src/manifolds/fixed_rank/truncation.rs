//! The singular value decomposition of a product of thin factors.

use tangentia_linalg::{Matrix, Qr, Real, Scalar, Svd};

use super::LowRank;
use crate::Error;

/// AKBᴴ = (Q_A Û) Σ (Q_B V̂)ᴴ, from A = Q_A R_A, B = Q_B R_B and R_A K R_Bᴴ = ÛΣV̂ᴴ.
///
/// The Q factors are products of reflections, so the result has orthonormal factors whatever the
/// ranks of A and B.
#[derive(Clone, Debug)]
pub(super) struct Truncation<T: Scalar> {
    /// A and B.
    pub outer: [Matrix<T>; 2],
    /// K.
    pub middle: Matrix<T>,
    qr: [Qr<T>; 2],
    half: Matrix<T>,
    core: Matrix<T>,
    svd: Svd<T>,
}

pub(super) const RANK_LOST: Error = Error::Undefined {
    reason: "the matrix has less than the manifold's rank, to working precision; choose a lower rank",
};

/// Refuses descending values whose last is lost in the rounding of the first.
pub(super) fn check_rank<R: Real>(values: &[R]) -> Result<(), Error> {
    let (first, last) = (values[0], values[values.len() - 1]);
    let noise = R::from_f64(4.0) * R::EPSILON * first;
    (last > noise.max(R::MIN_POSITIVE))
        .then_some(())
        .ok_or(RANK_LOST)
}

impl<T: Scalar> Truncation<T> {
    pub fn new(sizes: [usize; 2], width: usize) -> Self {
        let [p, q] = sizes.map(|size| size.min(width));
        Self {
            outer: sizes.map(|size| Matrix::zeros(size, width)),
            middle: Matrix::zeros(width, width),
            qr: sizes.map(|size| Qr::with_shape(size, width)),
            half: Matrix::zeros(p, width),
            core: Matrix::zeros(p, q),
            svd: Svd::with_shape(p, q),
        }
    }

    /// Decomposes what `outer` and `middle` hold, and returns the singular values.
    pub fn compute(&mut self) -> Result<&[T::Real], Error> {
        for (qr, outer) in self.qr.iter_mut().zip(&self.outer) {
            qr.compute(outer)?;
        }
        self.half.set_product(self.qr[0].r(), &self.middle);
        self.core.set_product(&self.half, self.qr[1].r().adjoint());
        self.svd.compute(&self.core)?;
        Ok(self.svd.values())
    }

    /// Writes the singular triplets from the index `first` on, and zeros where they run out.
    pub fn write(&self, first: usize, out: &mut LowRank<T>) {
        let values = &self.svd.values()[first..];
        let count = values.len().min(out.values.len());
        out.values.fill(T::Real::ZERO);
        out.values[..count].copy_from_slice(&values[..count]);
        for (side, small) in [self.svd.u(), self.svd.v()].into_iter().enumerate() {
            let factor = &mut out.factors[side];
            factor.fill(T::ZERO);
            for j in 0..count {
                factor.column_mut(j)[..small.rows()].copy_from_slice(small.column(first + j));
            }
            self.qr[side].apply_q(factor);
        }
    }
}
