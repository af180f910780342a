//! The Stiefel manifold as L-BFGS sees it here: a vector is the list of its entries.
//!
//! The projections of the unit matrices are a tight frame of each tangent space. In it a gradient
//! has its own entries as coefficients, and a list stands for its projection. Carrying a vector by
//! keeping its coefficients costs nothing, as under `Intrinsic`, but no basis has to be built at each
//! point. For the retraction R and projection P, a line search runs along R(tPd), whose slope is
//! ⟨grad f, d⟩. So a positive definite approximation still gives descent.
//!
//! Lists outnumber tangent vectors, and a Hessian is singular on them. Other solvers get a basis.

use core::cell::RefCell;

use tangentia_geometry::{
    DotMetric, Error, EuclideanGradient, Manifold, Retraction, Stiefel, TransportBetween, Vector,
};
use tangentia_linalg::{Matrix, Scalar};

type SiteOf<T> = <Stiefel<T> as Manifold>::Site;

pub struct Entries<T: Scalar> {
    base: Stiefel<T>,
    vector: RefCell<Matrix<T>>,
}

impl<T: Scalar> Entries<T> {
    pub fn new(base: Stiefel<T>) -> Self {
        let vector = RefCell::new(base.zero_tangent());
        Self { base, vector }
    }
}

impl<T: Scalar> Manifold for Entries<T> {
    type Real = T::Real;
    type Point = Matrix<T>;
    type Site = SiteOf<T>;
    type Tangent = Matrix<T::Real>;

    /// The length of a list.
    fn dimension(&self) -> usize {
        self.vector.borrow().real_count()
    }

    fn defect(&self, point: &Matrix<T>) -> Result<T::Real, Error> {
        self.base.defect(point)
    }

    fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        self.base.nearest(point)
    }

    fn site(&self, point: Matrix<T>) -> Result<SiteOf<T>, Error> {
        self.base.site(point)
    }

    fn zero_tangent(&self) -> Matrix<T::Real> {
        Matrix::zeros(self.dimension(), 1)
    }

    fn project(&self, _: &SiteOf<T>, _: &mut Matrix<T::Real>) {}

    fn magnitude(&self, x: &SiteOf<T>) -> T::Real {
        self.base.magnitude(x)
    }

    fn locate(&self, point: Matrix<T>) -> Result<SiteOf<T>, Error> {
        self.base.locate(point)
    }
}

impl<T: Scalar> DotMetric for Entries<T> {}

impl<T: Scalar> Retraction for Entries<T> {
    fn retract(
        &self,
        from: &SiteOf<T>,
        list: &Matrix<T::Real>,
        to: &mut SiteOf<T>,
    ) -> Result<(), Error> {
        let vector = &mut *self.vector.borrow_mut();
        vector.read_reals(list.as_slice());
        self.base.project(from, vector);
        self.base.retract(from, vector, to)
    }
}

impl<T: Scalar> TransportBetween for Entries<T> {
    fn transport_between(&self, _: &SiteOf<T>, _: &SiteOf<T>, _: &mut Matrix<T::Real>) {}
}

impl<T: Scalar> EuclideanGradient for Entries<T> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        self.base.zero_gradient()
    }

    fn riemannian_gradient(
        &self,
        x: &SiteOf<T>,
        euclidean: &Matrix<T>,
        list: &mut Matrix<T::Real>,
    ) -> T::Real {
        let vector = &mut *self.vector.borrow_mut();
        let scale = self.base.riemannian_gradient(x, euclidean, vector);
        vector.write_reals(list.as_mut_slice());
        scale
    }
}
