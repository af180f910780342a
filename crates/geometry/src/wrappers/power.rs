//! The product of many copies of one geometry.

use alloc::vec;
use alloc::vec::Vec;

use tangentia_linalg::Scalar;

use super::product::{ProductSite, larger, take, take_mut, total_length};
use crate::checks::check_size;
use crate::traits::*;
use crate::{Error, RandomSource};

/// The product of copies of one geometry. Points, tangent vectors and gradients are `Vec`s.
///
/// Every map acts factor by factor. A power has the capabilities of its factor, except for
/// [`Locking`], since each copy has its own β. For a product of different geometries use a tuple of
/// two to four of them: `(Power::new(rotations, 20)?, euclidean)` is a geometry.
///
/// # Panics
///
/// Converting a Euclidean gradient or Hessian product panics unless it has one part for each factor.
#[derive(Clone, Copy, Debug)]
pub struct Power<G> {
    factor: G,
    count: usize,
}

type SiteOf<G> = ProductSite<Vec<<G as Manifold>::Site>, Vec<<G as Manifold>::Point>>;

impl<G: Manifold> Power<G> {
    /// The product of `count` copies of `factor`.
    ///
    /// # Errors
    ///
    /// The count is zero, or a point would not fit in the address space.
    pub fn new(factor: G, count: usize) -> Result<Self, Error> {
        if count == 0 {
            return Err(Error::invalid_size("a power needs at least one factor"));
        }
        check_size(factor.dimension().max(1), count)?;
        Ok(Self { factor, count })
    }

    fn check_count(&self, points: &[G::Point]) -> Result<(), Error> {
        let (expected, found) = (self.count, points.len());
        if found == expected {
            Ok(())
        } else {
            Err(Error::WrongCount { expected, found })
        }
    }

    /// A cost may have replaced the buffer that it was given.
    fn assert_count<D>(&self, derivative: &[D]) {
        let message = "a Euclidean derivative on a power needs one part for each factor";
        assert_eq!(derivative.len(), self.count, "{message}");
    }

    /// Builds the site of each factor with `build`.
    fn gather(
        &self,
        points: Vec<G::Point>,
        build: fn(&G, G::Point) -> Result<G::Site, Error>,
    ) -> Result<SiteOf<G>, Error> {
        self.check_count(&points)?;
        let sites = points.into_iter().map(|point| build(&self.factor, point));
        let factors = sites.collect::<Result<Vec<_>, _>>()?;
        let point = factors.iter().map(|x| x.point().clone()).collect();
        Ok(ProductSite { factors, point })
    }

    /// Overwrites each factor's site with `write`, which is given its index.
    fn overwrite(
        to: &mut SiteOf<G>,
        write: impl Fn(usize, &mut G::Site) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for (i, (site, point)) in to.factors.iter_mut().zip(&mut to.point).enumerate() {
            write(i, site)?;
            site.copy_point(point);
        }
        Ok(())
    }

    fn steps<'a>(&self, step: Step<'a, Self>) -> impl Iterator<Item = Step<'a, G>> {
        let Step { from, vector, to } = step;
        (0..self.count).map(move |i| Step::new(&from.factors[i], &vector[i], &to.factors[i]))
    }
}

impl<V: Vector> Vector for Vec<V> {
    type Real = V::Real;

    fn set_zero(&mut self) {
        self.iter_mut().for_each(V::set_zero);
    }

    fn copy_from(&mut self, other: &Self) {
        for (part, source) in self.iter_mut().zip(other) {
            part.copy_from(source);
        }
    }

    fn scale(&mut self, factor: V::Real) {
        self.iter_mut().for_each(|part| part.scale(factor));
    }

    fn add_scaled(&mut self, factor: V::Real, other: &Self) {
        for (part, term) in self.iter_mut().zip(other) {
            part.add_scaled(factor, term);
        }
    }

    fn dot(&self, other: &Self) -> V::Real {
        self.iter().zip(other).map(|(u, v)| u.dot(v)).sum()
    }

    fn norm(&self) -> V::Real {
        total_length(self.iter().map(V::norm))
    }

    fn real_count(&self) -> usize {
        self.iter().map(V::real_count).sum()
    }

    fn write_reals(&self, mut reals: &mut [V::Real]) {
        for part in self {
            part.write_reals(take_mut(&mut reals, part.real_count()));
        }
    }

    fn read_reals(&mut self, mut reals: &[V::Real]) {
        for part in self {
            part.read_reals(take(&mut reals, part.real_count()));
        }
    }
}

impl<S: Site> Site for ProductSite<Vec<S>, Vec<S::Point>> {
    type Point = Vec<S::Point>;

    fn point(&self) -> &Self::Point {
        &self.point
    }

    fn copy_point(&self, points: &mut Self::Point) {
        for (site, point) in self.factors.iter().zip(points) {
            site.copy_point(point);
        }
    }
}

impl<G: Manifold> Manifold for Power<G> {
    type Real = G::Real;
    type Point = Vec<G::Point>;
    type Site = SiteOf<G>;
    type Tangent = Vec<G::Tangent>;

    fn dimension(&self) -> usize {
        self.count * self.factor.dimension()
    }

    fn defect(&self, points: &Self::Point) -> Result<G::Real, Error> {
        self.check_count(points)?;
        let mut defects = points.iter().map(|point| self.factor.defect(point));
        defects.try_fold(G::Real::ZERO, |worst, defect| Ok(larger(worst, defect?)))
    }

    fn nearest(&self, points: &Self::Point) -> Result<Self::Point, Error> {
        self.check_count(points)?;
        points.iter().map(|x| self.factor.nearest(x)).collect()
    }

    fn site(&self, points: Self::Point) -> Result<SiteOf<G>, Error> {
        self.gather(points, G::site)
    }

    fn locate(&self, points: Self::Point) -> Result<SiteOf<G>, Error> {
        self.gather(points, G::locate)
    }

    fn zero_tangent(&self) -> Self::Tangent {
        vec![self.factor.zero_tangent(); self.count]
    }

    fn project(&self, x: &SiteOf<G>, vector: &mut Self::Tangent) {
        for (x, part) in x.factors.iter().zip(vector) {
            self.factor.project(x, part);
        }
    }

    fn inner(&self, x: &SiteOf<G>, u: &Self::Tangent, v: &Self::Tangent) -> G::Real {
        let term = |i: usize| self.factor.inner(&x.factors[i], &u[i], &v[i]);
        (0..self.count).map(term).sum()
    }

    fn magnitude(&self, x: &SiteOf<G>) -> G::Real {
        total_length(x.factors.iter().map(|x| self.factor.magnitude(x)))
    }
}

impl<G: DotMetric> DotMetric for Power<G> {}

impl<G: Frames> Frames for Power<G> {
    fn coordinates(&self, x: &SiteOf<G>, vector: &Self::Tangent, mut rest: &mut [G::Real]) {
        for (x, part) in x.factors.iter().zip(vector) {
            let own = take_mut(&mut rest, self.factor.dimension());
            self.factor.coordinates(x, part, own);
        }
    }

    fn combine(&self, x: &SiteOf<G>, mut rest: &[G::Real], vector: &mut Self::Tangent) {
        for (x, part) in x.factors.iter().zip(vector) {
            let own = take(&mut rest, self.factor.dimension());
            self.factor.combine(x, own, part);
        }
    }
}

impl<G: Random> Random for Power<G> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Self::Point {
        let draw = |_| self.factor.random_point(source);
        (0..self.count).map(draw).collect()
    }
}

impl<G: Retraction> Retraction for Power<G> {
    fn retract(&self, x: &SiteOf<G>, v: &Self::Tangent, to: &mut SiteOf<G>) -> Result<(), Error> {
        Self::overwrite(to, |i, y| self.factor.retract(&x.factors[i], &v[i], y))
    }
}

impl<G: SecondOrder> SecondOrder for Power<G> {}

impl<G: DifferentiatedRetraction> DifferentiatedRetraction for Power<G> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
        for (step, part) in self.steps(step).zip(vector) {
            self.factor.differentiate(step, part);
        }
    }
}

impl<G: InverseRetraction> InverseRetraction for Power<G> {
    fn inverse_retract(
        &self,
        from: &SiteOf<G>,
        to: &SiteOf<G>,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error> {
        let mut parts = from.factors.iter().zip(&to.factors).zip(vector);
        parts.try_for_each(|((x, y), v)| self.factor.inverse_retract(x, y, v))
    }
}

impl<G: Transport> Transport for Power<G> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
        for (step, part) in self.steps(step).zip(vector) {
            self.factor.transport(step, part);
        }
    }

    fn transport_step(&self, step: Step<'_, Self>, image: &mut Self::Tangent) {
        for (step, part) in self.steps(step).zip(image) {
            self.factor.transport_step(step, part);
        }
    }
}

impl<G: LinearTransport> LinearTransport for Power<G> {
    const IS_IDENTITY: bool = G::IS_IDENTITY;
}

impl<G: Isometric> Isometric for Power<G> {}

impl<G: InverseTransport> InverseTransport for Power<G> {
    fn inverse_transport(&self, step: Step<'_, Self>, v: &mut Self::Tangent) -> Result<(), Error> {
        let mut parts = self.steps(step).zip(v);
        parts.try_for_each(|(step, part)| self.factor.inverse_transport(step, part))
    }
}

impl<G: TransportBetween> TransportBetween for Power<G> {
    fn transport_between(&self, from: &SiteOf<G>, to: &SiteOf<G>, vector: &mut Self::Tangent) {
        for ((x, y), part) in from.factors.iter().zip(&to.factors).zip(vector) {
            self.factor.transport_between(x, y, part);
        }
    }
}

impl<G: Exp> Exp for Power<G> {
    fn exp(&self, x: &SiteOf<G>, v: &Self::Tangent, to: &mut SiteOf<G>) -> Result<(), Error> {
        Self::overwrite(to, |i, y| self.factor.exp(&x.factors[i], &v[i], y))
    }
}

impl<G: Log> Log for Power<G> {
    fn log(&self, from: &SiteOf<G>, to: &SiteOf<G>, v: &mut Self::Tangent) -> Result<(), Error> {
        let mut parts = from.factors.iter().zip(&to.factors).zip(v);
        parts.try_for_each(|((x, y), v)| self.factor.log(x, y, v))
    }
}

impl<G: Distance> Distance for Power<G> {
    fn distance(&self, x: &SiteOf<G>, y: &SiteOf<G>) -> Result<G::Real, Error> {
        let mut pairs = x.factors.iter().zip(&y.factors);
        pairs.try_fold(G::Real::ZERO, |so_far, (x, y)| {
            Ok(total_length([so_far, self.factor.distance(x, y)?]))
        })
    }
}

impl<G: EuclideanGradient> EuclideanGradient for Power<G> {
    type Gradient = Vec<G::Gradient>;

    fn zero_gradient(&self) -> Self::Gradient {
        vec![self.factor.zero_gradient(); self.count]
    }

    fn riemannian_gradient(
        &self,
        x: &SiteOf<G>,
        euclidean: &Self::Gradient,
        riemannian: &mut Self::Tangent,
    ) -> G::Real {
        self.assert_count(euclidean);
        let parts = x.factors.iter().zip(euclidean).zip(riemannian);
        total_length(parts.map(|((x, given), v)| self.factor.riemannian_gradient(x, given, v)))
    }
}

impl<G: EuclideanHessian> EuclideanHessian for Power<G> {
    fn zero_velocity(&self) -> Self::Point {
        vec![self.factor.zero_velocity(); self.count]
    }

    fn velocity(&self, x: &SiteOf<G>, vector: &Self::Tangent, velocity: &mut Self::Point) {
        for ((x, part), rate) in x.factors.iter().zip(vector).zip(velocity) {
            self.factor.velocity(x, part, rate);
        }
    }

    fn riemannian_hessian(
        &self,
        x: &SiteOf<G>,
        gradient: &Self::Gradient,
        product: &Self::Gradient,
        vector: &Self::Tangent,
        riemannian: &mut Self::Tangent,
    ) {
        self.assert_count(product);
        for (i, (x, result)) in x.factors.iter().zip(riemannian).enumerate() {
            self.factor
                .riemannian_hessian(x, &gradient[i], &product[i], &vector[i], result);
        }
    }
}
