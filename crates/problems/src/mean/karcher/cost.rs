//! The objective of the Karcher mean.

use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_geometry::{Manifold, PositiveDefinite, PositiveDefiniteSite};
use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar, Triangular};
use tangentia_solvers::Objective;

use super::data::{Data, Group, Member};
use super::iterations::Stepper;
use super::share::Share;
use super::spectra::{Space, Spectra};
use crate::Error;
use crate::scaling::shift;
use crate::validate::{Precision, views};
use crate::workers::Workers;

/// A round of eigendecompositions takes as long as about this many products for each matrix.
const ROUND: usize = 20;

/// The allowance for rounding is this many times its expected size.
const SAFETY: f64 = 4.0;

/// f(X) = ½ Σ wᵢ δ²(X, Aᵢ) for positive definite Aᵢ, with weights that sum to 1.
///
/// δ is the affine-invariant distance. The cost (5.3) of Iannazzo and Porcelli (2018), for m equal
/// weights, is 2m times this. It is an objective on [`PositiveDefinite`] with any retraction and
/// transport, and through [`OnBase`](tangentia_solvers::OnBase) on its wrappers.
///
/// With X = LLᴴ and L⁻¹AᵢL⁻ᴴ = Uᵢ diag(λ) Uᵢᴴ, in the form in which that geometry stores vectors:
///
/// | | Formula |
/// |---|---|
/// | Cost | ½ Σ wᵢ ‖ln λ‖² |
/// | Gradient | −Σ wᵢ Uᵢ diag(ln λ) Uᵢᴴ, from their equation (5.4) |
/// | Hessian | S ↦ Σ wᵢ Uᵢ (Kᵢ ∘ UᵢᴴSUᵢ) Uᵢᴴ, where Kⱼₖ = d/tanh d and d = ½ ln(λⱼ/λₖ) |
///
/// All three share one round of eigendecompositions at each point.
///
/// # Panics
///
/// A run panics on a geometry whose matrices have another size.
#[derive(Clone, Debug)]
pub struct KarcherCost<T: Scalar> {
    pub(super) data: Data<T>,
    pub(super) stepper: Option<Stepper<T>>,
    workers: Workers<Space<T>>,
    shares: Vec<Share<T>>,
    /// The rounds taken so far.
    rounds: u64,
    /// The number of the round whose Hessian the shares know.
    curved: u64,
    /// L⁻¹.
    whitener: Matrix<T>,
    /// The factor of a point that a run is about to start from, and the round there.
    ahead: Option<(Matrix<T>, Round<T>)>,
    /// The least gradient norm so far, and the error in units of ε of its point and evaluation.
    closest: (T::Real, T::Real),
}

/// The eigendecompositions at one point.
#[derive(Clone, Debug)]
pub struct Round<T: Scalar> {
    pub(super) spectra: Vec<Spectra<T>>,
    /// Its place among the rounds of its cost, from 1.
    number: u64,
}

impl<T: Scalar> Round<T> {
    fn cost(&self) -> T::Real {
        self.spectra.iter().map(|spectra| spectra.cost).sum()
    }
}

impl<T: Scalar> KarcherCost<T> {
    /// The cost of these matrices. The weights are equal by default, and need not sum to 1. A matrix
    /// of weight zero is ignored, and asymmetry at the level of rounding is averaged away.
    ///
    /// # Errors
    ///
    /// There are no matrices; they are not square and of one size; one is not finite, not
    /// Hermitian, not positive definite, or singular to rounding once scaled to a unit diagonal; the
    /// weights are of the wrong number, negative, not finite or all zero.
    pub fn new<'a>(
        matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
        weights: Option<&[T::Real]>,
    ) -> Result<Self, Error> {
        Data::new(&views(matrices), weights, Precision::NATIVE).map(Self::of)
    }

    pub(super) fn of(data: Data<T>) -> Self {
        Self {
            stepper: None,
            workers: Workers::new(data.groups.len(), data.flops(ROUND), || {
                Space::new(&data.groups[0])
            }),
            shares: data.groups.iter().map(Share::new).collect(),
            rounds: 0,
            curved: 0,
            whitener: Matrix::zeros(data.size, data.size),
            ahead: None,
            closest: (T::Real::INFINITY, T::Real::ZERO),
            data,
        }
    }

    /// The number of rows, and of columns, of the matrices.
    pub fn size(&self) -> usize {
        self.data.size
    }

    /// The allowance for rounding in the distance bound of the run so far.
    ///
    /// The mean moves no further than the weighted mean of the distances that its matrices move,
    /// and the Cholesky factors are exact for matrices within about ε√n tr H⁻¹ of the data.
    pub(super) fn allowance(&self) -> T::Real {
        let factoring = T::Real::from_usize(self.data.size).sqrt() * self.data.sums.conditioning;
        T::Real::from_f64(SAFETY) * T::Real::EPSILON * (factoring + self.closest.1)
    }

    /// Richardson's step at `x`. The round that it takes is kept for a run that starts there.
    pub(super) fn look_ahead(&mut self, x: &PositiveDefiniteSite<T>) -> T::Real {
        let mut round = self.new_round();
        self.decompose(x.factor(), &mut round);
        let step = self.richardson(&round);
        self.ahead = Some((x.factor().clone(), round));
        step
    }

    pub(super) fn new_round(&self) -> Round<T> {
        Round {
            spectra: self.data.groups.iter().map(Spectra::new).collect(),
            number: 0,
        }
    }

    /// Takes the round at the point with this Cholesky factor.
    pub(super) fn decompose(&mut self, factor: &Matrix<T>, round: &mut Round<T>) {
        self.rounds += 1;
        round.number = self.rounds;
        self.whitener.set_identity();
        Triangular::lower(factor).solve_left(&mut self.whitener);
        shift(self.whitener.as_mut_slice(), self.data.exponent);
        let (whitener, drift) = (&self.whitener, self.data.drift);
        let pieces = self.data.groups.iter().zip(&mut round.spectra);
        self.workers
            .for_each(self.data.flops(ROUND), pieces, |(group, spectra), space| {
                spectra.decompose(group, whitener, drift, space);
            });
    }

    /// Overwrites `total` with Σ wᵢ Uᵢ diag(`function`(member, log)) Uᵢᴴ.
    pub(super) fn sum_function(
        &mut self,
        round: &Round<T>,
        total: &mut Matrix<T>,
        function: impl Fn(&Member<T::Real>, T::Real) -> T::Real + Sync,
    ) {
        self.sum(1, round, total, |share, group, space| {
            share.sum_function(group, &function, space)
        });
    }

    /// Lets `part` write each group's share, at a cost of so many `products`, and adds them in order.
    fn sum(
        &mut self,
        products: usize,
        round: &Round<T>,
        total: &mut Matrix<T>,
        part: impl Fn(&mut Share<T>, (&Group<T>, &Spectra<T>), &mut Space<T>) + Sync,
    ) {
        let pieces = self
            .shares
            .iter_mut()
            .zip(self.data.groups.iter().zip(&round.spectra));
        self.workers.for_each(
            self.data.flops(products),
            pieces,
            |(share, group), space| part(share, group, space),
        );
        total.fill(T::ZERO);
        for share in &self.shares {
            total.add_scaled(T::Real::ONE, &share.sum);
        }
    }
}

impl<T: Scalar, R, V> Objective<PositiveDefinite<T, R, V>> for KarcherCost<T> {
    type Error = Infallible;
    type State = Round<T>;

    fn state(&self, _: &PositiveDefinite<T, R, V>, _: &PositiveDefiniteSite<T>) -> Round<T> {
        self.new_round()
    }

    fn prepare(
        &mut self,
        _: &PositiveDefinite<T, R, V>,
        x: &PositiveDefiniteSite<T>,
        round: &mut Round<T>,
    ) -> Result<(), Infallible> {
        match self.ahead.take() {
            Some((factor, known)) if factor.view() == x.factor().view() => *round = known,
            _ => self.decompose(x.factor(), round),
        }
        Ok(())
    }

    fn cost(
        &mut self,
        _: &PositiveDefinite<T, R, V>,
        _: &PositiveDefiniteSite<T>,
        round: &mut Round<T>,
    ) -> Result<T::Real, Infallible> {
        Ok(round.cost())
    }

    fn gradient(
        &mut self,
        geometry: &PositiveDefinite<T, R, V>,
        x: &PositiveDefiniteSite<T>,
        round: &mut Round<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<T::Real, Infallible> {
        self.sum_function(round, gradient, |_, log| -log);
        let error = round
            .spectra
            .iter()
            .map(|spectra| spectra.variance)
            .sum::<T::Real>()
            .sqrt();
        let (norm, magnitude) = (gradient.norm(), geometry.magnitude(x));
        if norm < self.closest.0 {
            // Rounding the weights moves the mean by ε times its distances from the matrices.
            let spread = (round.cost() + round.cost()).sqrt();
            self.closest = (norm, error + magnitude + spread);
        }
        // The geometry moves the factor of X, which rounding disturbs less than X itself.
        Ok((error + magnitude.sqrt()) * T::Real::from_f64(0.25))
    }

    fn hessian(
        &mut self,
        _: &PositiveDefinite<T, R, V>,
        _: &PositiveDefiniteSite<T>,
        round: &mut Round<T>,
        vector: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<bool, Infallible> {
        if core::mem::replace(&mut self.curved, round.number) != round.number {
            self.shares.iter_mut().for_each(Share::forget_point);
        }
        self.sum(3, round, product, |share, group, space| {
            share.sum_hessian(group, vector, space)
        });
        Ok(true)
    }

    fn precondition(
        &mut self,
        _: &PositiveDefinite<T, R, V>,
        _: &PositiveDefiniteSite<T>,
        round: &mut Round<T>,
        gradient: &Matrix<T>,
        result: &mut Matrix<T>,
    ) -> Result<bool, Infallible> {
        Ok(self.write_iteration(round, gradient, result))
    }
}
