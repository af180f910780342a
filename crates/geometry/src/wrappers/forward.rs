//! What the wrappers that change only the transport have in common.

use crate::{Manifold, Step, Wrapper};

/// How a wrapper's site holds the site of its base.
pub(super) trait Layer: Wrapper {
    /// The wrapper's site around `base`.
    fn wrap_site(&self, base: <Self::Base as Manifold>::Site) -> Self::Site;

    /// The base's site, about to be overwritten. What the wrapper had computed there is dropped.
    fn vacate(site: &mut Self::Site) -> &mut <Self::Base as Manifold>::Site;
}

/// The base's view of a step.
pub(super) fn base_step<'a, W>(step: Step<'a, W>) -> Step<'a, W::Base>
where
    W: Wrapper<Base: Manifold<Tangent = W::Tangent>>,
{
    Step::new(W::base_site(step.from), step.vector, W::base_site(step.to))
}

/// Forwards everything but the transport from `$wrapper<G>` to its field `base`. Tangent vectors are
/// the base's. So are sites, unless a type is named, which keeps the base's site in a field `base`.
macro_rules! forward_all_but_transport {
    ($wrapper:ident) => {
        $crate::wrappers::forward::forward_all_but_transport!($wrapper, G::Site, |x| x);

        impl<G: $crate::Manifold> $crate::wrappers::forward::Layer for $wrapper<G> {
            fn wrap_site(&self, base: G::Site) -> G::Site {
                base
            }

            fn vacate(site: &mut G::Site) -> &mut G::Site {
                site
            }
        }
    };
    ($wrapper:ident, $site:ty, |$x:ident| $base_site:expr) => {
        const _: () = {
            use $crate::traits::*;
            use $crate::wrappers::forward::{Layer, base_step};
            use $crate::{Error, RandomSource, Wrapper};

            impl<G: Manifold> Wrapper for $wrapper<G> {
                type Base = G;

                fn base(&self) -> &G {
                    &self.base
                }

                fn base_site($x: &$site) -> &G::Site {
                    $base_site
                }

                fn unwrap_tangent(&self, _: &$site, vector: &G::Tangent, base: &mut G::Tangent) {
                    base.copy_from(vector);
                }

                fn wrap_tangent(&self, _: &$site, base: &G::Tangent, vector: &mut G::Tangent) {
                    vector.copy_from(base);
                }
            }

            impl<G: Manifold> Manifold for $wrapper<G> {
                type Site = $site;
                type Tangent = G::Tangent;

                $crate::wrappers::forward::forward_points!();

                fn zero_tangent(&self) -> G::Tangent {
                    self.base.zero_tangent()
                }

                fn project(&self, x: &$site, vector: &mut G::Tangent) {
                    self.base.project(Self::base_site(x), vector);
                }

                fn inner(&self, x: &$site, u: &G::Tangent, v: &G::Tangent) -> G::Real {
                    self.base.inner(Self::base_site(x), u, v)
                }

                fn norm(&self, x: &$site, v: &G::Tangent) -> G::Real {
                    self.base.norm(Self::base_site(x), v)
                }
            }

            impl<G: DotMetric> DotMetric for $wrapper<G> {}

            impl<G: Frames> Frames for $wrapper<G> {
                fn coordinates(&self, x: &$site, v: &G::Tangent, coordinates: &mut [G::Real]) {
                    self.base.coordinates(Self::base_site(x), v, coordinates);
                }

                fn combine(&self, x: &$site, coordinates: &[G::Real], v: &mut G::Tangent) {
                    self.base.combine(Self::base_site(x), coordinates, v);
                }
            }

            impl<G: Random> Random for $wrapper<G> {
                fn random_point(&self, source: &mut dyn RandomSource) -> G::Point {
                    self.base.random_point(source)
                }

                fn random_tangent(&self, x: &$site, source: &mut dyn RandomSource) -> G::Tangent {
                    self.base.random_tangent(Self::base_site(x), source)
                }
            }

            impl<G: Retraction> Retraction for $wrapper<G> {
                fn retract(&self, x: &$site, v: &G::Tangent, to: &mut $site) -> Result<(), Error> {
                    self.base.retract(Self::base_site(x), v, Self::vacate(to))
                }
            }

            impl<G: SecondOrder> SecondOrder for $wrapper<G> {}

            impl<G: DifferentiatedRetraction> DifferentiatedRetraction for $wrapper<G> {
                fn differentiate(&self, step: Step<'_, Self>, vector: &mut G::Tangent) {
                    self.base.differentiate(base_step(step), vector);
                }
            }

            impl<G: InverseRetraction> InverseRetraction for $wrapper<G> {
                fn inverse_retract(
                    &self,
                    from: &$site,
                    to: &$site,
                    vector: &mut G::Tangent,
                ) -> Result<(), Error> {
                    let (from, to) = (Self::base_site(from), Self::base_site(to));
                    self.base.inverse_retract(from, to, vector)
                }
            }

            impl<G: TransportBetween> TransportBetween for $wrapper<G> {
                fn transport_between(&self, from: &$site, to: &$site, vector: &mut G::Tangent) {
                    let (from, to) = (Self::base_site(from), Self::base_site(to));
                    self.base.transport_between(from, to, vector);
                }
            }

            impl<G: Exp> Exp for $wrapper<G> {
                fn exp(&self, x: &$site, v: &G::Tangent, to: &mut $site) -> Result<(), Error> {
                    self.base.exp(Self::base_site(x), v, Self::vacate(to))
                }
            }

            impl<G: Log> Log for $wrapper<G> {
                fn log(&self, x: &$site, y: &$site, v: &mut G::Tangent) -> Result<(), Error> {
                    self.base.log(Self::base_site(x), Self::base_site(y), v)
                }
            }

            impl<G: Distance> Distance for $wrapper<G> {
                fn distance(&self, x: &$site, y: &$site) -> Result<G::Real, Error> {
                    self.base.distance(Self::base_site(x), Self::base_site(y))
                }
            }

            impl<G: EuclideanGradient> EuclideanGradient for $wrapper<G> {
                type Gradient = G::Gradient;

                fn zero_gradient(&self) -> G::Gradient {
                    self.base.zero_gradient()
                }

                fn riemannian_gradient(
                    &self,
                    x: &$site,
                    euclidean: &G::Gradient,
                    riemannian: &mut G::Tangent,
                ) -> G::Real {
                    let x = Self::base_site(x);
                    self.base.riemannian_gradient(x, euclidean, riemannian)
                }
            }

            impl<G: EuclideanHessian> EuclideanHessian for $wrapper<G> {
                fn zero_velocity(&self) -> G::Point {
                    self.base.zero_velocity()
                }

                fn velocity(&self, x: &$site, vector: &G::Tangent, velocity: &mut G::Point) {
                    self.base.velocity(Self::base_site(x), vector, velocity);
                }

                fn riemannian_hessian(
                    &self,
                    x: &$site,
                    gradient: &G::Gradient,
                    product: &G::Gradient,
                    vector: &G::Tangent,
                    riemannian: &mut G::Tangent,
                ) {
                    let (base, x) = (&self.base, Self::base_site(x));
                    base.riemannian_hessian(x, gradient, product, vector, riemannian);
                }
            }
        };
    };
}

/// The items of [`Manifold`] that concern points alone, for a [`Layer`] over `G`.
macro_rules! forward_points {
    () => {
        type Real = G::Real;
        type Point = G::Point;

        fn dimension(&self) -> usize {
            self.base.dimension()
        }

        fn defect(&self, point: &G::Point) -> Result<G::Real, Error> {
            self.base.defect(point)
        }

        fn nearest(&self, point: &G::Point) -> Result<G::Point, Error> {
            self.base.nearest(point)
        }

        fn site(&self, point: G::Point) -> Result<Self::Site, Error> {
            Ok(self.wrap_site(self.base.site(point)?))
        }

        fn locate(&self, point: G::Point) -> Result<Self::Site, Error> {
            Ok(self.wrap_site(self.base.locate(point)?))
        }

        fn magnitude(&self, x: &Self::Site) -> G::Real {
            self.base.magnitude(Self::base_site(x))
        }
    };
}

pub(super) use {forward_all_but_transport, forward_points};
