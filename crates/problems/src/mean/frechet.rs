//! The mean on any manifold that has a logarithm.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use tangentia_geometry::{
    Frames, Intrinsic, LinearTransport, Log, Manifold, Retraction, Site, TransportBetween, Vector,
};
use tangentia_linalg::{Real, Scalar};
use tangentia_solvers::{Lbfgs, Objective, OnBase};

use crate::runner::{Defaults, Runner};
use crate::validate::normalized_weights;
use crate::{Error, Method, Options, Report};

/// The default start is the best of at most this many of the points.
const CANDIDATES: usize = 8;

/// The result of [`frechet_mean`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrechetMean<P> {
    /// The mean.
    pub point: P,
    /// The run, on [`FrechetCost`]. Its cost is half the variance.
    pub report: Report,
}

/// The mean of points of any geometry with a logarithm: rotations, the sphere, Grassmann.
///
/// It minimises [`FrechetCost`] by L-BFGS, to ε^⅔ times the first gradient norm. Where curvature is
/// positive, widely spread points can have several local means; this finds one, downhill from the
/// most central of a few of the points. For positive definite matrices
/// [`karcher_mean`](crate::karcher_mean) is faster.
///
/// # Errors
///
/// There are no points, one is not on the manifold, or the logarithms at the start do not exist.
pub fn frechet_mean<G: Log + LinearTransport>(
    geometry: &G,
    points: &[G::Point],
) -> Result<FrechetMean<G::Point>, Error> {
    let defaults = Defaults::precise::<G::Real>(Method::Lbfgs);
    let (mut runner, _) = Runner::new(Options::<()>::new(), defaults)?;
    let cost = FrechetCost::new(geometry, points, None)?;
    let start = cost.central_point(geometry)?;
    let solution = runner.run(
        &Lbfgs::new().stopping(runner.stopping()),
        geometry,
        cost,
        start,
    )?;
    let (point, report) = runner.finish(solution);
    Ok(FrechetMean { point, report })
}

/// As [`frechet_mean`], with weights and options.
///
/// The options may name any solver, so the geometry needs what any of them asks for, as each in
/// `tangentia-geometry` has. The run is in its frames, so the iterates are not those of the plain
/// call. To weigh points of a geometry that has less, hand [`FrechetCost`] to a solver yourself.
///
/// # Errors
///
/// As for [`frechet_mean`], or the weights or the options are refused.
pub fn frechet_mean_with<G: Log + Retraction + Frames + TransportBetween + Clone + 'static>(
    geometry: &G,
    points: &[G::Point],
    weights: Option<&[G::Real]>,
    options: Options<'_, G::Point>,
) -> Result<FrechetMean<G::Point>, Error> {
    let (runner, start) = Runner::new(options, Defaults::precise::<G::Real>(Method::Lbfgs))?;
    let cost = FrechetCost::new(geometry, points, weights)?;
    let start = start.map_or_else(|| cost.central_point(geometry), Ok)?;
    let frames = Intrinsic::new(geometry.clone());
    let (point, report) = runner.solve(&frames, OnBase(cost), start)?;
    Ok(FrechetMean { point, report })
}

/// f(x) = ½ Σ wᵢ d²(x, pᵢ), with weights that sum to 1. Its gradient is −Σ wᵢ logₓ pᵢ.
///
/// Karcher (1977). It is NaN where a logarithm does not exist. The Hessian has no
/// general formula, so trust regions take differences of gradients.
pub struct FrechetCost<G: Manifold> {
    members: Vec<(G::Real, G::Site)>,
}

/// What one pass over the points gives.
pub struct Logarithms<G: Manifold> {
    cost: G::Real,
    /// The size of the terms that cancel in the gradient.
    scale: G::Real,
    gradient: G::Tangent,
    term: G::Tangent,
}

impl<G: Log> FrechetCost<G> {
    /// The cost of these points. The weights are equal by default, and need not sum to 1. A point
    /// of weight zero is ignored.
    ///
    /// # Errors
    ///
    /// There are no points, one is not on the manifold, or the weights are refused.
    pub fn new(
        geometry: &G,
        points: &[G::Point],
        weights: Option<&[G::Real]>,
    ) -> Result<Self, Error> {
        if points.is_empty() {
            return Err(Error::Empty { what: "points" });
        }
        let locate = |(index, weight): (usize, f64)| match geometry.locate(points[index].clone()) {
            Ok(site) => Ok((G::Real::from_f64(weight), site)),
            Err(cause) => Err(Error::InvalidPoint { index, cause }),
        };
        let members = normalized_weights(points.len(), weights)?
            .into_iter()
            .map(locate);
        Ok(Self {
            members: members.collect::<Result<_, _>>()?,
        })
    }

    fn sum(&self, geometry: &G, x: &G::Site, sums: &mut Logarithms<G>) -> Result<(), Error> {
        let (mut squares, mut scale) = (G::Real::ZERO, G::Real::ZERO);
        (sums.cost, sums.scale) = (G::Real::NAN, G::Real::ZERO);
        sums.gradient.set_zero();
        for (weight, site) in &self.members {
            geometry.log(x, site, &mut sums.term)?;
            let distance = geometry.norm(x, &sums.term);
            squares += *weight * distance * distance;
            scale += *weight * distance;
            sums.gradient.add_scaled(-*weight, &sums.term);
        }
        sums.cost = squares * G::Real::from_f64(0.5);
        sums.scale = scale.max(geometry.magnitude(x));
        Ok(())
    }

    /// The point of least cost among a few that are evenly spaced in the list.
    fn central_point(&self, geometry: &G) -> Result<G::Point, Error> {
        let mut sums = self.state(geometry, &self.members[0].1);
        let mut best = Err(Error::Empty { what: "points" });
        for (_, site) in self
            .members
            .iter()
            .step_by(self.members.len().div_ceil(CANDIDATES))
        {
            let outcome = self
                .sum(geometry, site, &mut sums)
                .map(|()| (sums.cost, site));
            if best.as_ref().map_or(true, |&(least, _)| sums.cost < least) {
                best = outcome;
            }
        }
        best.map(|(_, site)| site.point().clone())
    }
}

impl<G: Log> Objective<G> for FrechetCost<G> {
    type Error = Infallible;
    type State = Logarithms<G>;

    fn state(&self, geometry: &G, _: &G::Site) -> Logarithms<G> {
        let (gradient, term) = (geometry.zero_tangent(), geometry.zero_tangent());
        Logarithms {
            cost: G::Real::NAN,
            scale: G::Real::ZERO,
            gradient,
            term,
        }
    }

    fn prepare(
        &mut self,
        geometry: &G,
        x: &G::Site,
        sums: &mut Logarithms<G>,
    ) -> Result<(), Infallible> {
        if self.sum(geometry, x, sums).is_err() {
            sums.gradient.scale(G::Real::NAN);
        }
        Ok(())
    }

    fn cost(
        &mut self,
        _: &G,
        _: &G::Site,
        sums: &mut Logarithms<G>,
    ) -> Result<G::Real, Infallible> {
        Ok(sums.cost)
    }

    fn gradient(
        &mut self,
        _: &G,
        _: &G::Site,
        sums: &mut Logarithms<G>,
        gradient: &mut G::Tangent,
    ) -> Result<G::Real, Infallible> {
        gradient.copy_from(&sums.gradient);
        Ok(sums.scale)
    }
}

impl<G: Manifold> Clone for FrechetCost<G> {
    fn clone(&self) -> Self {
        Self {
            members: self.members.clone(),
        }
    }
}

impl<G: Manifold> fmt::Debug for FrechetCost<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrechetCost")
            .field("points", &self.members.len())
            .finish()
    }
}
