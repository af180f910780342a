//! The retraction and the transport of hyperbolic space, which both follow geodesics.

use tangentia_linalg::{Matrix, Real};

use super::Hyperbolic;
use crate::manifolds::common::{follows_geodesics, locks_along_geodesics};
use crate::{
    DifferentiatedRetraction, Distance, Error, Exp, InverseTransport, Isometric, LinearTransport,
    Log, Step, Transport, TransportBetween,
};

impl<T: Real> Exp for Hyperbolic<T> {
    fn exp(&self, from: &Self::Site, vector: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        if !vector.norm().is_finite() {
            return Err(Error::NotFinite);
        }
        to.arrive(from, vector.as_slice())
    }
}

impl<T: Real> Log for Hyperbolic<T> {
    fn log(&self, from: &Self::Site, to: &Self::Site, vector: &mut Matrix<T>) -> Result<(), Error> {
        from.log(to, vector.as_mut_slice());
        Ok(())
    }
}

impl<T: Real> Distance for Hyperbolic<T> {
    fn distance(&self, x: &Self::Site, y: &Self::Site) -> Result<T, Error> {
        Ok(x.log(y, &mut x.scratch.borrow_mut().across))
    }
}

follows_geodesics!([T: Real] Hyperbolic<T>);

impl<T: Real> DifferentiatedRetraction for Hyperbolic<T> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) {
        step.to.arrival.spread(step.from, vector.as_mut_slice());
        self.transport(step, vector);
    }
}

impl<T: Real> Transport for Hyperbolic<T> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) {
        step.to
            .arrival
            .carry(step.from, T::ONE, vector.as_mut_slice());
    }
}

impl<T: Real> LinearTransport for Hyperbolic<T> {}

impl<T: Real> Isometric for Hyperbolic<T> {}

locks_along_geodesics!([T: Real] Hyperbolic<T>);

impl<T: Real> InverseTransport for Hyperbolic<T> {
    fn inverse_transport(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) -> Result<(), Error> {
        step.to
            .arrival
            .carry(step.from, -T::ONE, vector.as_mut_slice());
        Ok(())
    }
}

/// Parallel transport along the geodesic.
impl<T: Real> TransportBetween for Hyperbolic<T> {
    fn transport_between(&self, from: &Self::Site, to: &Self::Site, vector: &mut Matrix<T>) {
        let heading = &mut *from.scratch.borrow_mut();
        from.log(to, &mut heading.across);
        heading.resolve(from);
        heading.carry(from, T::ONE, vector.as_mut_slice());
    }
}
