//! A matrix with orthonormal columns: what the Stiefel and Grassmann manifolds share.

use core::cell::{Ref, RefCell};

use tangentia_linalg::{Matrix, Real, Scalar, Svd};

use super::qf::{Orthonormalizer, TOO_LONG};
use crate::Error;
use crate::checks::check_size;
use crate::entries;
use crate::manifolds::complement::Complement;
use crate::manifolds::hermitian::shift;
use crate::manifolds::lazy::Lazy;

/// The largest error, of order ε‖η‖, that [`Basis::settle`] removes from the end of a step.
const LARGEST_STEP_ERROR: f64 = 1e-2;

/// Refuses sizes for which there are no orthonormal columns.
pub(super) fn check_tall(n: usize, p: usize) -> Result<(usize, usize), Error> {
    check_size(n, p)?;
    if p > n {
        return Err(Error::InvalidSize {
            requirement: "there cannot be more orthonormal columns than rows",
        });
    }
    Ok((n, p))
}

/// Working space, which no map leaves anything in.
#[derive(Clone, Debug)]
pub(super) struct Scratch<T> {
    pub(super) tall: Matrix<T>,
    pub(super) squares: [Matrix<T>; 3],
}

/// An n×p matrix X with XᴴX = I, the factors of the step that led to it, and its complement X⊥.
#[derive(Clone, Debug)]
pub(super) struct Basis<T> {
    pub(super) point: Matrix<T>,
    pub(super) factors: Orthonormalizer<T>,
    pub(super) scratch: RefCell<Scratch<T>>,
    complement: Lazy<Complement<T>>,
}

impl<T: Scalar> Basis<T> {
    pub(super) fn new(point: Matrix<T>) -> Self {
        let (n, p) = point.shape();
        let mut complement = Complement::new(p);
        complement.columns_mut(n);
        Self {
            point,
            factors: Orthonormalizer::new(n, p),
            scratch: RefCell::new(Scratch {
                tall: Matrix::zeros(n, p),
                squares: core::array::from_fn(|_| Matrix::zeros(p, p)),
            }),
            complement: Lazy::new(complement),
        }
    }

    /// Begins a step from `from`, whose frame this one is to continue.
    pub(super) fn follow(&mut self, from: &Self) {
        self.complement.reset().follow(&from.complement.peek());
    }

    /// Y = qf(X + η). Huang, Absil and Gallivan (2016), equation (8).
    pub(super) fn qf(&mut self, from: &Self, step: &Matrix<T>) -> Result<(), Error> {
        let sum = &mut self.scratch.get_mut().tall;
        entries::add(from.point.as_slice(), step.as_slice(), sum.as_mut_slice());
        self.factors.compute(sum, &mut self.point)
    }

    /// Y = QUVᴴ, the polar factor of X + η = QR, where R = UΣVᴴ.
    pub(super) fn polar(
        &mut self,
        from: &Self,
        step: &Matrix<T>,
        svd: &mut Svd<T>,
    ) -> Result<(), Error> {
        self.qf(from, step)?;
        svd.compute(&self.factors.triangle)?;
        let Scratch {
            tall,
            squares: [rotation, product, _],
        } = self.scratch.get_mut();
        rotation.set_product(svd.u(), svd.v().adjoint());
        tall.set_product(&self.point, &*rotation);
        core::mem::swap(tall, &mut self.point);
        product.set_product(&self.factors.inverse, &*rotation);
        core::mem::swap(product, &mut self.factors.inverse);
        Ok(())
    }

    /// Takes as the point the tall scratch matrix, whose columns are orthonormal but for rounding
    /// errors, and removes those so that they do not add up over many steps.
    pub(super) fn settle(&mut self) -> Result<(), Error> {
        self.factors
            .compute(&self.scratch.get_mut().tall, &mut self.point)?;
        shift(&mut self.factors.triangle, -1.0);
        let error = self.factors.triangle.norm();
        (error.to_f64() <= LARGEST_STEP_ERROR)
            .then_some(())
            .ok_or(TOO_LONG)
    }

    /// Z ← Z − X f(XᴴZ), where `part` applies f.
    #[inline]
    pub(super) fn subtract(&self, z: &mut Matrix<T>, part: impl FnOnce(&mut Matrix<T>)) {
        let [c, ..] = &mut self.scratch.borrow_mut().squares;
        c.set_product(self.point.adjoint(), &*z);
        part(c);
        z.add_product(-T::Real::ONE, &self.point, &*c);
    }

    /// H ← H − ξ sym(XᴴG): the term by which the manifold's curvature enters a Hessian.
    pub(super) fn subtract_curvature(
        &self,
        gradient: &Matrix<T>,
        vector: &Matrix<T>,
        h: &mut Matrix<T>,
    ) {
        let [c, ..] = &mut self.scratch.borrow_mut().squares;
        c.set_product(self.point.adjoint(), gradient);
        c.make_hermitian();
        h.add_product(-T::Real::ONE, vector, &*c);
    }

    /// ξ ← ξF, where the step ended at (X + η)F.
    pub(super) fn multiply_by_inverse(&self, vector: &mut Matrix<T>) {
        let tall = &mut self.scratch.borrow_mut().tall;
        tall.copy_from(&*vector);
        vector.set_product(&*tall, &self.factors.inverse);
    }

    fn complement(&self) -> Ref<'_, Complement<T>> {
        self.complement.get(|complement| {
            complement
                .columns_mut(self.point.rows())
                .copy_from(&self.point);
            complement.factor(&mut self.scratch.borrow_mut().squares[0]);
        })
    }

    /// Writes the entries of X⊥ᴴξ.
    pub(super) fn normal_coordinates(&self, vector: &Matrix<T>, reals: &mut [T::Real]) {
        let complement = self.complement();
        let Scratch {
            tall,
            squares: [a, b, _],
        } = &mut *self.scratch.borrow_mut();
        tall.copy_from(vector);
        complement.coordinates(tall, [a, b], reals);
    }

    /// ξ ← X⊥K, for the K whose entries are `reals`.
    pub(super) fn normal_combine(&self, reals: &[T::Real], vector: &mut Matrix<T>) {
        let complement = self.complement();
        let [a, b, _] = &mut self.scratch.borrow_mut().squares;
        complement.combine(reals, [a, b], vector);
    }
}
