//! Which maps, and which laws, each choice of retraction and transport has on a group.

use tangentia_linalg::{Matrix, Scalar};

use super::MatrixGroup;
use crate::manifolds::common::{locks_along_geodesics, transports_by_identity};
use crate::retraction::{Cayley, Exponential, Qf};
use crate::transport::{Parallel, Parallelization};
use crate::{
    DifferentiatedRetraction, Distance, Error, Exp, InverseRetraction, InverseTransport, Isometric,
    LinearTransport, Log, Retraction, SecondOrder, Step, Transport, TransportBetween,
};

impl<T: Scalar, R, V, const C: bool> Exp for MatrixGroup<T, R, V, C> {
    fn exp(&self, from: &Self::Site, omega: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        to.arrive_by_exponential(from, omega)
    }
}

impl<T: Scalar, R, V, const C: bool> Log for MatrixGroup<T, R, V, C> {
    fn log(&self, from: &Self::Site, to: &Self::Site, omega: &mut Matrix<T>) -> Result<(), Error> {
        from.log(to, omega)
    }
}

impl<T: Scalar, R, V, const C: bool> Distance for MatrixGroup<T, R, V, C> {
    fn distance(&self, from: &Self::Site, to: &Self::Site) -> Result<T::Real, Error> {
        from.distance(to)
    }
}

impl<T: Scalar, R, V, const C: bool> TransportBetween for MatrixGroup<T, R, V, C> {
    fn transport_between(&self, _: &Self::Site, _: &Self::Site, _: &mut Matrix<T>) {}
}

/// Names the methods of the site that are a retraction and its inverse, and gives its derivative.
macro_rules! retraction {
    ($choice:ty: $arrive:ident, $invert:ident, |$step:ident, $xi:ident| $derivative:expr) => {
        impl<T: Scalar, V, const C: bool> Retraction for MatrixGroup<T, $choice, V, C> {
            fn retract(
                &self,
                x: &Self::Site,
                v: &Matrix<T>,
                y: &mut Self::Site,
            ) -> Result<(), Error> {
                y.$arrive(x, v)
            }
        }

        impl<T: Scalar, V, const C: bool> InverseRetraction for MatrixGroup<T, $choice, V, C> {
            fn inverse_retract(
                &self,
                x: &Self::Site,
                y: &Self::Site,
                v: &mut Matrix<T>,
            ) -> Result<(), Error> {
                x.$invert(y, v)
            }
        }

        impl<T: Scalar, V, const C: bool> DifferentiatedRetraction
            for MatrixGroup<T, $choice, V, C>
        {
            fn differentiate(&self, $step: Step<'_, Self>, $xi: &mut Matrix<T>) {
                $derivative
            }
        }
    };
}

retraction!(Exponential: arrive_by_exponential, log, |step, xi| {
    step.to.differentiate_exponential(step.vector, xi)
});
retraction!(Cayley: arrive_by_cayley, invert_cayley, |step, xi| step.to.conjugate(false, xi));
retraction!(Qf: arrive_by_qf, invert_qf, |step, xi| step.to.differentiate_qf(step.from, xi));

impl<T: Scalar, V, const C: bool> SecondOrder for MatrixGroup<T, Exponential, V, C> {}

impl<T: Scalar, V, const C: bool> SecondOrder for MatrixGroup<T, Cayley, V, C> {}

impl<T: Scalar, const C: bool> Transport for MatrixGroup<T, Exponential, Parallel, C> {
    fn transport(&self, step: Step<'_, Self>, xi: &mut Matrix<T>) {
        step.to.conjugate(false, xi);
    }
}

impl<T: Scalar, const C: bool> LinearTransport for MatrixGroup<T, Exponential, Parallel, C> {}

impl<T: Scalar, const C: bool> Isometric for MatrixGroup<T, Exponential, Parallel, C> {}

impl<T: Scalar, const C: bool> InverseTransport for MatrixGroup<T, Exponential, Parallel, C> {
    fn inverse_transport(&self, step: Step<'_, Self>, xi: &mut Matrix<T>) -> Result<(), Error> {
        step.to.conjugate(true, xi);
        Ok(())
    }
}

transports_by_identity!([T: Scalar, R, const C: bool] MatrixGroup<T, R, Parallelization, C>);
locks_along_geodesics!([T: Scalar, const C: bool] MatrixGroup<T, Exponential, Parallel, C>);
locks_along_geodesics!([T: Scalar, const C: bool] MatrixGroup<T, Exponential, Parallelization, C>);
