//! A group's share of the gradient and of the Hessian, from its eigendecompositions.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Real, Scalar};

use super::data::{Group, Member};
use super::spectra::{Space, Spectra};
use crate::workers;

/// What a group needs at only one point at a time, and so keeps apart from its [`Spectra`].
#[derive(Debug)]
pub struct Share<T: Scalar> {
    /// The group's part of the latest sum.
    pub sum: Matrix<T>,
    /// The wᵢKᵢ of the Hessian, side by side, or nothing until they are needed.
    kernels: Vec<T::Real>,
    /// That of the group's factors.
    shape: (usize, usize),
}

/// A copy has the same room, which a derived one would lack, and knows no point.
impl<T: Scalar> Clone for Share<T> {
    fn clone(&self) -> Self {
        Self::with_shape(self.shape)
    }
}

impl<T: Scalar> Share<T> {
    pub fn new(group: &Group<T>) -> Self {
        Self::with_shape(group.factors.shape())
    }

    fn with_shape((n, columns): (usize, usize)) -> Self {
        Self {
            shape: (n, columns),
            sum: workers::reserved(n, n),
            kernels: Vec::with_capacity(n * columns),
        }
    }

    /// Must be called before the Hessian is asked for at another point.
    pub fn forget_point(&mut self) {
        self.kernels.clear();
    }

    /// Overwrites the sum with Σ wᵢ Uᵢ diag(`function`(member, log)) Uᵢᴴ.
    pub fn sum_function(
        &mut self,
        (group, spectra): (&Group<T>, &Spectra<T>),
        function: impl Fn(&Member<T::Real>, T::Real) -> T::Real,
        space: &mut Space<T>,
    ) {
        let factor =
            |member: &Member<_>, column| member.weight * function(member, spectra.logs[column]);
        group.scale_columns(&spectra.vectors, &mut space.stack, factor);
        self.close(&space.stack, spectra);
    }

    /// Overwrites the sum with Σ wᵢ Uᵢ (Kᵢ ∘ UᵢᴴSUᵢ) Uᵢᴴ: the Hessian applied to S.
    pub fn sum_hessian(
        &mut self,
        (group, spectra): (&Group<T>, &Spectra<T>),
        s: &Matrix<T>,
        space: &mut Space<T>,
    ) {
        if self.kernels.is_empty() {
            self.fill_kernels(group, spectra);
        }
        let (Space { stack, square, .. }, n) = (space, s.rows());
        stack.resize(n, spectra.vectors.columns());
        stack.set_product(s, &spectra.vectors);
        for (i, kernel) in self.kernels.chunks_exact(n * n).enumerate() {
            let u = spectra.vectors.block(0, i * n, n, n);
            square.set_hermitian_from_product(u.adjoint(), stack.block(0, i * n, n, n));
            square
                .as_mut_slice()
                .iter_mut()
                .zip(kernel)
                .for_each(|(z, &k)| *z = z.scale(k));
            stack.block_mut(0, i * n, n, n).set_product(u, &*square);
        }
        self.close(stack, spectra);
    }

    /// Overwrites the sum with Σ FᵢUᵢᴴ, for the Fᵢ side by side in `stack`.
    fn close(&mut self, stack: &Matrix<T>, spectra: &Spectra<T>) {
        self.sum.resize(stack.rows(), stack.rows());
        self.sum
            .set_hermitian_from_product(stack, spectra.vectors.adjoint());
    }

    /// Writes each wᵢKᵢ, where K has the entries d/tanh d for d = ½ ln(λⱼ/λₖ).
    fn fill_kernels(&mut self, group: &Group<T>, spectra: &Spectra<T>) {
        let n = spectra.vectors.rows();
        let each = (spectra.values.chunks_exact(n)).zip(spectra.logs.chunks_exact(n));
        for (member, (values, logs)) in group.members.iter().zip(each) {
            let pairs = values.iter().copied().zip(logs.iter().copied());
            for k in pairs.clone() {
                self.kernels
                    .extend(pairs.clone().map(|j| member.weight * curvature(j, k)));
            }
        }
    }
}

/// d/tanh d for two pairs (λ, ln λ). As tanh d = (λⱼ − λₖ)/(λⱼ + λₖ), it takes no transcendental
/// function; the series serves where those differences cancel.
#[inline]
fn curvature<R: Real>((a, log_a): (R, R), (b, log_b): (R, R)) -> R {
    let d = (log_a - log_b) * R::from_f64(0.5);
    let square = d * d;
    let series = R::ONE + square * (R::from_f64(1.0 / 3.0) - square * R::from_f64(1.0 / 45.0));
    let quotient = d * ((a + b) / (a - b));
    if square < R::from_f64(1e-4) {
        series
    } else {
        quotient
    }
}
