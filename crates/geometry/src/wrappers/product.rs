//! Products of two to four geometries, written as tuples.
//!
//! Points, tangent vectors and gradients are tuples too, and every map acts factor by factor. A
//! product has a capability if all its factors have it, except for locking: each factor has its
//! own β.

use tangentia_linalg::Real;

use crate::traits::*;
use crate::{Error, RandomSource};

/// The sites of the factors, and their points gathered into one.
#[derive(Clone, Debug)]
pub struct ProductSite<S, P> {
    pub(super) factors: S,
    pub(super) point: P,
}

/// The length of a vector whose orthogonal parts have these lengths.
pub(super) fn total_length<R: Real>(lengths: impl IntoIterator<Item = R>) -> R {
    lengths.into_iter().fold(R::ZERO, R::hypot)
}

/// The larger defect, or NaN if either is.
pub(super) fn larger<R: Real>(a: R, b: R) -> R {
    if (a + b).is_finite() { a.max(b) } else { a + b }
}

/// The front of a slice of coordinates, which `rest` gives up.
pub(super) fn take<'a, R>(rest: &mut &'a [R], count: usize) -> &'a [R] {
    let front;
    (front, *rest) = rest.split_at(count);
    front
}

/// As [`take`], for writing.
pub(super) fn take_mut<'a, R>(rest: &mut &'a mut [R], count: usize) -> &'a mut [R] {
    let front;
    (front, *rest) = core::mem::take(rest).split_at_mut(count);
    front
}

macro_rules! factor_step {
    ($step:ident.$i:tt) => {
        Step::new(
            &$step.from.factors.$i,
            &$step.vector.$i,
            &$step.to.factors.$i,
        )
    };
}

macro_rules! product {
    ($($G:ident.$i:tt),+) => {
        impl<R: Real, $($G: Vector<Real = R>),+> Vector for ($($G,)+) {
            type Real = R;

            fn set_zero(&mut self) {
                $(self.$i.set_zero();)+
            }

            fn copy_from(&mut self, other: &Self) {
                $(self.$i.copy_from(&other.$i);)+
            }

            fn scale(&mut self, factor: R) {
                $(self.$i.scale(factor);)+
            }

            fn add_scaled(&mut self, factor: R, other: &Self) {
                $(self.$i.add_scaled(factor, &other.$i);)+
            }

            fn dot(&self, other: &Self) -> R {
                R::ZERO $(+ self.$i.dot(&other.$i))+
            }

            fn norm(&self) -> R {
                total_length([$(self.$i.norm()),+])
            }

            fn real_count(&self) -> usize {
                0 $(+ self.$i.real_count())+
            }

            fn write_reals(&self, mut reals: &mut [R]) {
                $(self.$i.write_reals(take_mut(&mut reals, self.$i.real_count()));)+
            }

            fn read_reals(&mut self, mut reals: &[R]) {
                $(self.$i.read_reals(take(&mut reals, self.$i.real_count()));)+
            }
        }

        impl<$($G: Site),+> ProductSite<($($G,)+), ($($G::Point,)+)> {
            fn gather(factors: ($($G,)+)) -> Self {
                let point = ($(factors.$i.point().clone(),)+);
                Self { factors, point }
            }
        }

        impl<$($G: Site),+> Site for ProductSite<($($G,)+), ($($G::Point,)+)> {
            type Point = ($($G::Point,)+);

            fn point(&self) -> &Self::Point {
                &self.point
            }

            fn copy_point(&self, point: &mut Self::Point) {
                $(self.factors.$i.copy_point(&mut point.$i);)+
            }
        }

        impl<R: Real, $($G: Manifold<Real = R>),+> Manifold for ($($G,)+) {
            type Real = R;
            type Point = ($($G::Point,)+);
            type Site = ProductSite<($($G::Site,)+), Self::Point>;
            type Tangent = ($($G::Tangent,)+);

            fn dimension(&self) -> usize {
                0 $(+ self.$i.dimension())+
            }

            fn defect(&self, point: &Self::Point) -> Result<R, Error> {
                Ok([$(self.$i.defect(&point.$i)?),+].into_iter().fold(R::ZERO, larger))
            }

            fn nearest(&self, point: &Self::Point) -> Result<Self::Point, Error> {
                Ok(($(self.$i.nearest(&point.$i)?,)+))
            }

            fn site(&self, point: Self::Point) -> Result<Self::Site, Error> {
                Ok(Self::Site::gather(($(self.$i.site(point.$i)?,)+)))
            }

            fn locate(&self, point: Self::Point) -> Result<Self::Site, Error> {
                Ok(Self::Site::gather(($(self.$i.locate(point.$i)?,)+)))
            }

            fn zero_tangent(&self) -> Self::Tangent {
                ($(self.$i.zero_tangent(),)+)
            }

            fn project(&self, x: &Self::Site, vector: &mut Self::Tangent) {
                $(self.$i.project(&x.factors.$i, &mut vector.$i);)+
            }

            fn inner(&self, x: &Self::Site, u: &Self::Tangent, v: &Self::Tangent) -> R {
                R::ZERO $(+ self.$i.inner(&x.factors.$i, &u.$i, &v.$i))+
            }

            fn magnitude(&self, x: &Self::Site) -> R {
                total_length([$(self.$i.magnitude(&x.factors.$i)),+])
            }
        }

        impl<R: Real, $($G: DotMetric<Real = R>),+> DotMetric for ($($G,)+) {}

        impl<R: Real, $($G: Frames<Real = R>),+> Frames for ($($G,)+) {
            fn coordinates(&self, x: &Self::Site, vector: &Self::Tangent, mut rest: &mut [R]) {
                $(let own = take_mut(&mut rest, self.$i.dimension());
                self.$i.coordinates(&x.factors.$i, &vector.$i, own);)+
            }

            fn combine(&self, x: &Self::Site, mut rest: &[R], vector: &mut Self::Tangent) {
                $(let own = take(&mut rest, self.$i.dimension());
                self.$i.combine(&x.factors.$i, own, &mut vector.$i);)+
            }
        }

        impl<R: Real, $($G: Random<Real = R>),+> Random for ($($G,)+) {
            fn random_point(&self, source: &mut dyn RandomSource) -> Self::Point {
                ($(self.$i.random_point(source),)+)
            }
        }

        impl<R: Real, $($G: Retraction<Real = R>),+> Retraction for ($($G,)+) {
            product!(@move retract $($i)+);
        }

        impl<R: Real, $($G: Exp<Real = R>),+> Exp for ($($G,)+) {
            product!(@move exp $($i)+);
        }

        impl<R: Real, $($G: InverseRetraction<Real = R>),+> InverseRetraction for ($($G,)+) {
            product!(@invert inverse_retract $($i)+);
        }

        impl<R: Real, $($G: Log<Real = R>),+> Log for ($($G,)+) {
            product!(@invert log $($i)+);
        }

        impl<R: Real, $($G: Distance<Real = R>),+> Distance for ($($G,)+) {
            fn distance(&self, x: &Self::Site, y: &Self::Site) -> Result<R, Error> {
                Ok(total_length([$(self.$i.distance(&x.factors.$i, &y.factors.$i)?),+]))
            }
        }

        impl<R: Real, $($G: SecondOrder<Real = R>),+> SecondOrder for ($($G,)+) {}

        impl<R: Real, $($G),+> DifferentiatedRetraction for ($($G,)+)
        where
            $($G: DifferentiatedRetraction<Real = R>),+
        {
            fn differentiate(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
                $(self.$i.differentiate(factor_step!(step.$i), &mut vector.$i);)+
            }
        }

        impl<R: Real, $($G: Transport<Real = R>),+> Transport for ($($G,)+) {
            fn transport(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
                $(self.$i.transport(factor_step!(step.$i), &mut vector.$i);)+
            }

            fn transport_step(&self, step: Step<'_, Self>, image: &mut Self::Tangent) {
                $(self.$i.transport_step(factor_step!(step.$i), &mut image.$i);)+
            }
        }

        impl<R: Real, $($G: LinearTransport<Real = R>),+> LinearTransport for ($($G,)+) {
            const IS_IDENTITY: bool = $($G::IS_IDENTITY)&&+;
        }

        impl<R: Real, $($G: Isometric<Real = R>),+> Isometric for ($($G,)+) {}

        impl<R: Real, $($G: InverseTransport<Real = R>),+> InverseTransport for ($($G,)+) {
            fn inverse_transport(
                &self,
                step: Step<'_, Self>,
                vector: &mut Self::Tangent,
            ) -> Result<(), Error> {
                $(self.$i.inverse_transport(factor_step!(step.$i), &mut vector.$i)?;)+
                Ok(())
            }
        }

        impl<R: Real, $($G: TransportBetween<Real = R>),+> TransportBetween for ($($G,)+) {
            fn transport_between(&self, x: &Self::Site, y: &Self::Site, v: &mut Self::Tangent) {
                $(self.$i.transport_between(&x.factors.$i, &y.factors.$i, &mut v.$i);)+
            }
        }

        impl<R: Real, $($G: EuclideanGradient<Real = R>),+> EuclideanGradient for ($($G,)+) {
            type Gradient = ($($G::Gradient,)+);

            fn zero_gradient(&self) -> Self::Gradient {
                ($(self.$i.zero_gradient(),)+)
            }

            fn riemannian_gradient(
                &self,
                x: &Self::Site,
                euclidean: &Self::Gradient,
                result: &mut Self::Tangent,
            ) -> R {
                total_length([
                    $(self.$i.riemannian_gradient(&x.factors.$i, &euclidean.$i, &mut result.$i)),+
                ])
            }
        }

        impl<R: Real, $($G: EuclideanHessian<Real = R>),+> EuclideanHessian for ($($G,)+) {
            fn zero_velocity(&self) -> Self::Point {
                ($(self.$i.zero_velocity(),)+)
            }

            fn velocity(&self, x: &Self::Site, vector: &Self::Tangent, velocity: &mut Self::Point) {
                $(self.$i.velocity(&x.factors.$i, &vector.$i, &mut velocity.$i);)+
            }

            fn riemannian_hessian(
                &self,
                x: &Self::Site,
                gradient: &Self::Gradient,
                product: &Self::Gradient,
                vector: &Self::Tangent,
                result: &mut Self::Tangent,
            ) {
                $(let (site, own) = (&x.factors.$i, &mut result.$i);
                self.$i.riemannian_hessian(site, &gradient.$i, &product.$i, &vector.$i, own);)+
            }
        }
    };
    (@move $map:ident $($i:tt)+) => {
        fn $map(&self, x: &Self::Site, v: &Self::Tangent, y: &mut Self::Site) -> Result<(), Error> {
            $(self.$i.$map(&x.factors.$i, &v.$i, &mut y.factors.$i)?;
            y.factors.$i.copy_point(&mut y.point.$i);)+
            Ok(())
        }
    };
    (@invert $map:ident $($i:tt)+) => {
        fn $map(&self, x: &Self::Site, y: &Self::Site, v: &mut Self::Tangent) -> Result<(), Error> {
            $(self.$i.$map(&x.factors.$i, &y.factors.$i, &mut v.$i)?;)+
            Ok(())
        }
    };
}

product!(A.0, B.1);
product!(A.0, B.1, C.2);
product!(A.0, B.1, C.2, D.3);
