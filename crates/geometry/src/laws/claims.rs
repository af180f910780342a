//! Finding out which traits a geometry implements.
//!
//! [`Detector<G>`] has one inherent method for each trait, which exists only if `G` implements that
//! trait. Where it does not, a call finds the method of the same name in [`Unclaimed`], which does
//! nothing. So the calls must be made where `G` is known: in a macro.

use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use tangentia_linalg::Real;

use super::embedding::{narrowed, written};
use super::erased::{Erased, Value, cast, cast_mut, erase, widen_result};
use crate::Error;
use crate::traits::*;

/// The three parts of a [`Step`].
pub(super) type AnyStep<'a> = [&'a dyn Any; 3];

// The first argument of each map is the geometry.
pub(super) type Map = fn(&dyn Any, &dyn Any, &dyn Any, &mut dyn Any) -> Result<(), Error>;
pub(super) type StepMap = fn(&dyn Any, AnyStep<'_>, &mut dyn Any) -> Result<(), Error>;
type Coordinates = fn(&dyn Any, &dyn Any, &dyn Any) -> Vec<f64>;
type Combine = fn(&dyn Any, &dyn Any, &[f64], &mut dyn Any);
type Length = fn(&dyn Any, &dyn Any, &dyn Any) -> Result<f64, Error>;
type Beta = fn(&dyn Any, AnyStep<'_>) -> f64;
type Velocity = fn(&dyn Any, &dyn Any, &dyn Any) -> Value;
type Hessian = fn(&dyn Any, [&dyn Any; 4], &mut dyn Any);

/// The markers that a geometry has, and its maps beyond those of every subject.
#[derive(Clone, Copy, Default)]
pub struct Claims {
    pub(super) dot_metric: bool,
    pub(super) second_order: bool,
    pub(super) linear: bool,
    pub(super) identity: bool,
    pub(super) isometric: bool,
    pub(super) coordinates: Option<Coordinates>,
    pub(super) combine: Option<Combine>,
    pub(super) differentiate: Option<StepMap>,
    pub(super) inverse_retract: Option<Map>,
    pub(super) transport: Option<StepMap>,
    pub(super) transport_step: Option<StepMap>,
    pub(super) inverse_transport: Option<StepMap>,
    pub(super) transport_between: Option<Map>,
    pub(super) beta: Option<Beta>,
    pub(super) exp: Option<Map>,
    pub(super) log: Option<Map>,
    pub(super) distance: Option<Length>,
    pub(super) velocity: Option<Velocity>,
    pub(super) hessian: Option<Hessian>,
}

/// Records the traits of `G`.
pub struct Detector<G>(PhantomData<G>);

impl<G> Detector<G> {
    /// The detector for the type of a geometry.
    pub fn of(_: &G) -> Self {
        Self(PhantomData)
    }
}

fn this<G: 'static>(geometry: &dyn Any) -> &G {
    &cast::<Erased<G>>(geometry).0
}

fn step<G: Manifold + 'static>([from, vector, to]: AnyStep<'_>) -> Step<'_, G> {
    Step::new(cast(from), cast(vector), cast(to))
}

/// Lists each trait once, and from that list writes both halves of the detection and the macro that
/// calls them. `$d` is a dollar sign.
macro_rules! detect {
    ($d:tt $($method:ident: $Trait:ident => |$claims:ident| $record:expr;)+) => {
        /// What a detector does about a trait that the geometry lacks: nothing.
        pub trait Unclaimed {
            $(#[doc(hidden)]
            fn $method(&self, _: &mut Claims) {})+
        }

        impl<G> Unclaimed for Detector<G> {}

        $(impl<G: $Trait + 'static> Detector<G> {
            #[doc(hidden)]
            pub fn $method(&self, $claims: &mut Claims) {
                $record;
            }
        })+

        /// Makes a [`Subject`](crate::laws::Subject) of a geometry, with every trait that it
        /// implements, so that no claim goes unchecked.
        ///
        /// The geometry needs [`Retraction`], [`Random`] and [`EuclideanGradient`], and may not
        /// borrow. Write `subject!(geometry)` if its members are matrices, and otherwise
        /// `subject!(geometry, embedding)` with an [`Embedding`](crate::laws::Embedding). In a
        /// generic function the macro sees only the traits that the bounds give.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __subject {
            ($d geometry:expr) => {
                $crate::laws::subject!($d geometry, $crate::laws::Entries)
            };
            ($d geometry:expr, $d embedding:expr) => {{
                #[allow(unused_imports)]
                use $crate::laws::Unclaimed as _;
                let geometry = $d geometry;
                let detector = $crate::laws::Detector::of(&geometry);
                let mut claims = $crate::laws::Claims::default();
                $(detector.$method(&mut claims);)+
                $crate::laws::Subject::with_claims(geometry, $d embedding, claims)
            }};
        }
        pub use __subject as subject;
    };
}

detect! { $
    dot_metric: DotMetric => |claims| claims.dot_metric = true;
    second_order: SecondOrder => |claims| claims.second_order = true;
    isometric: Isometric => |claims| claims.isometric = true;
    linear: LinearTransport => |claims| (claims.linear, claims.identity) = (true, G::IS_IDENTITY);
    frames: Frames => |claims| {
        claims.coordinates = Some(|g, x, v| {
            let g = this::<G>(g);
            written(g.dimension(), &|reals| g.coordinates(cast(x), cast(v), reals))
        });
        claims.combine = Some(|g, x, coordinates, v| {
            narrowed(coordinates, &mut |reals| this::<G>(g).combine(cast(x), reals, cast_mut(v)));
        });
    };
    differentiated: DifferentiatedRetraction => |claims| claims.differentiate = Some(|g, s, v| {
        this::<G>(g).differentiate(step(s), cast_mut(v));
        Ok(())
    });
    inverse_retraction: InverseRetraction => |claims| claims.inverse_retract =
        Some(|g, x, y, v| this::<G>(g).inverse_retract(cast(x), cast(y), cast_mut(v)));
    transport: Transport => |claims| {
        claims.transport = Some(|g, s, v| {
            this::<G>(g).transport(step(s), cast_mut(v));
            Ok(())
        });
        claims.transport_step = Some(|g, s, v| {
            this::<G>(g).transport_step(step(s), cast_mut(v));
            Ok(())
        });
    };
    inverse_transport: InverseTransport => |claims| claims.inverse_transport =
        Some(|g, s, v| this::<G>(g).inverse_transport(step(s), cast_mut(v)));
    transport_between: TransportBetween => |claims| claims.transport_between = Some(|g, x, y, v| {
        this::<G>(g).transport_between(cast(x), cast(y), cast_mut(v));
        Ok(())
    });
    locking: Locking => |claims| claims.beta = Some(|g, s| this::<G>(g).beta(step(s)).to_f64());
    exp: Exp => |claims| claims.exp =
        Some(|g, x, v, y| this::<G>(g).exp(cast(x), cast(v), cast_mut(y)));
    log: Log => |claims| claims.log =
        Some(|g, x, y, v| this::<G>(g).log(cast(x), cast(y), cast_mut(v)));
    distance: Distance => |claims| claims.distance =
        Some(|g, x, y| widen_result(this::<G>(g).distance(cast(x), cast(y))));
    hessian: EuclideanHessian => |claims| {
        claims.velocity = Some(|g, x, v| {
            let mut velocity = this::<G>(g).zero_velocity();
            this::<G>(g).velocity(cast(x), cast(v), &mut velocity);
            erase(velocity)
        });
        claims.hessian = Some(|g, [x, gradient, product, v], result| {
            let (gradient, product) = (cast(gradient), cast(product));
            this::<G>(g).riemannian_hessian(cast(x), gradient, product, cast(v), cast_mut(result));
        });
    };
}
