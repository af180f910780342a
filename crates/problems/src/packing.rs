//! Points on a sphere that lie as far apart as they can.

use core::convert::Infallible;

use tangentia_geometry::{Intrinsic, Oblique, Random};
use tangentia_linalg::{Matrix, Real};
use tangentia_solvers::{EuclideanCost, HessianProduct, WithHessian};

use crate::runner::{Defaults, Runner};
use crate::validate::{check_count, check_room, require};
use crate::{Error, Method, Options, Report};

/// Each stage divides the smoothing by this.
const SHARPENING: f64 = 4.0;

/// The default smoothing is this fraction of 1 − cos θ, for the angle θ that neighbours may have.
const FINENESS: f64 = 1.0 / 512.0;

/// A stage before the last ends at this fraction of its own first gradient norm.
const SLACK: f64 = 1e-3;

/// The result of [`pack_sphere`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Packing<R: Real> {
    /// The unit vectors, as columns.
    pub points: Matrix<R>,
    /// The least angle between two of them, in radians.
    pub least_angle: f64,
    /// The run, on [`PackingCost`]. Its cost falls as each stage sharpens the smoothing.
    pub report: Report,
}

/// `count` unit vectors of `dimension` entries whose least angle is as large as can be found.
///
/// It minimises [`PackingCost`] by trust regions from a random start, in stages of falling
/// smoothing. The cost can have many local minima: other seeds may find others.
///
/// # Errors
///
/// `dimension` or `count` is less than 2, or the matrix of all pairs does not fit in memory.
pub fn pack_sphere<R: Real>(dimension: usize, count: usize) -> Result<Packing<R>, Error> {
    pack_sphere_with(dimension, count, None, Options::new())
}

/// As [`pack_sphere`], with the smoothing ε of the last stage, and options.
///
/// The cosine of the least angle can exceed its best by ε times the logarithm of the number of
/// pairs. By default ε is (1 − cos θ)/512, for an estimate θ of that angle. A run from a given start
/// has only the last stage.
///
/// # Errors
///
/// As for [`pack_sphere`] and [`PackingCost::new`], or the options are refused.
pub fn pack_sphere_with<R: Real>(
    dimension: usize,
    count: usize,
    smoothing: Option<R>,
    options: Options<'_, Matrix<R>>,
) -> Result<Packing<R>, Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<R>(Method::TrustRegion))?;
    check_count("the dimension", dimension, 2, usize::MAX)?;
    check_count("the number of points", count, 2, usize::MAX)?;
    check_room::<R>(count.max(dimension), count)?;
    // Caps of angular diameter θ that fill the sphere have about this θ.
    let angle = 3.6 * Real::powf(count as f64, -1.0 / (dimension - 1) as f64);
    let spacing = (angle * angle / 2.0).min(1.0);
    let last =
        PackingCost::new(smoothing.unwrap_or(R::from_f64(FINENESS * spacing).max(R::EPSILON)))?;

    let geometry = Intrinsic::new(Oblique::new(dimension, count)?);
    let mut smoothing = if start.is_some() {
        last.smoothing
    } else {
        R::from_f64(spacing / 2.0)
    };
    let mut points = start.unwrap_or_else(|| geometry.random_point(&mut runner.random));
    // The smoothing is at least the type's ε, so the stages are few.
    let solution = loop {
        let is_last = smoothing <= last.smoothing;
        runner.slack = if is_last { 0.0 } else { SLACK };
        let cost = if is_last {
            last
        } else {
            PackingCost { smoothing }
        };
        let solution = runner.minimize(&geometry, WithHessian(cost), points)?;
        if is_last || Runner::is_interrupted(solution.status) {
            break solution;
        }
        (points, smoothing) = (solution.point, smoothing / R::from_f64(SHARPENING));
    };
    let (points, report) = runner.finish(solution);
    Ok(Packing {
        least_angle: least_angle(&points).to_f64(),
        points,
        report,
    })
}

/// The angle between unit vectors is 2 atan(‖x − y‖/‖x + y‖), which is accurate near 0 and π.
fn least_angle<R: Real>(points: &Matrix<R>) -> R {
    let length = |(i, j): (usize, usize), sign: R| {
        let pairs = points.column(i).iter().zip(points.column(j));
        pairs
            .map(|(&x, &y)| (x + sign * y).abs_squared())
            .sum::<R>()
            .sqrt()
    };
    let pairs = (0..points.columns()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let closer = |best: (R, _), next: (R, _)| if next.0 < best.0 { next } else { best };
    let (chord, pair) = pairs
        .map(|pair| (length(pair, -R::ONE), pair))
        .fold((R::INFINITY, (0, 1)), closer);
    R::from_f64(2.0) * chord.atan2(length(pair, R::ONE))
}

/// f(X) = ε ln Σ exp(⟨xᵢ, xⱼ⟩/ε) over the pairs i < j of columns, on the oblique manifold.
///
/// It is a smooth form of the greatest inner product. Iannazzo and Porcelli (2018), Table 6.1. The
/// Euclidean gradient is XP, where Pᵢⱼ is the share of the pair in the sum. For n points, an
/// evaluation takes time and memory of the order of n².
#[derive(Clone, Copy, Debug)]
pub struct PackingCost<R> {
    smoothing: R,
}

/// What is known at one point.
#[derive(Clone, Debug)]
pub struct Shares<R> {
    cost: R,
    /// P, which is symmetric with a zero diagonal.
    shares: Matrix<R>,
    /// Its rate of change.
    rates: Matrix<R>,
}

impl<R: Real> PackingCost<R> {
    /// The cost with the `smoothing` ε.
    ///
    /// # Errors
    ///
    /// The smoothing is below the type's precision, or is not finite.
    pub fn new(smoothing: R) -> Result<Self, Error> {
        let is_valid = smoothing >= R::EPSILON && smoothing.is_finite();
        require(
            "the smoothing",
            smoothing.to_f64(),
            is_valid,
            "finite and at least the type's epsilon",
        )?;
        Ok(Self { smoothing })
    }
}

impl<T: Real> EuclideanCost for PackingCost<T> {
    euclidean_types!(Matrix<T>, Shares<T>);

    fn state(&self, zero: &Matrix<T>) -> Shares<T> {
        let pairs = || Matrix::zeros(zero.columns(), zero.columns());
        Shares {
            cost: T::NAN,
            shares: pairs(),
            rates: pairs(),
        }
    }

    fn prepare(&mut self, x: &Matrix<T>, state: &mut Shares<T>) -> Result<(), Infallible> {
        let (p, n) = (&mut state.shares, x.columns());
        p.set_gram(x);
        let greatest = (0..n)
            .flat_map(|j| &p.column(j)[..j])
            .fold(-T::INFINITY, |m, &g| m.max(g));
        // Shifted by the greatest, no term overflows, and those below ε² cannot show in the sum.
        let (floor, mut sum) = (T::from_f64(2.0) * T::EPSILON.ln() * self.smoothing, T::ZERO);
        for j in 0..n {
            let (above, rest) = p.column_mut(j).split_at_mut(j);
            rest.fill(T::ZERO);
            for entry in above {
                let gap = *entry - greatest;
                *entry = if gap < floor {
                    T::ZERO
                } else {
                    (gap / self.smoothing).exp()
                };
                sum += *entry;
            }
        }
        p.make_hermitian();
        p.scale(T::from_f64(2.0) / sum);
        state.cost = greatest + self.smoothing * sum.ln();
        Ok(())
    }

    fn cost(&mut self, _: &Matrix<T>, state: &mut Shares<T>) -> Result<T, Infallible> {
        Ok(state.cost)
    }

    fn gradient(
        &mut self,
        x: &Matrix<T>,
        state: &mut Shares<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        gradient.set_product(x, &state.shares);
        Ok(())
    }
}

impl<T: Real> HessianProduct for PackingCost<T> {
    /// VP + XṖ, where Ṗ = P ∘ (Ġ − μ)/ε, Ġ = XᵀV + VᵀX, and μ is the mean of Ġ under the shares.
    fn hessian(
        &mut self,
        x: &Matrix<T>,
        Shares { shares, rates, .. }: &mut Shares<T>,
        velocity: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        rates.set_product(x.transpose(), velocity);
        rates.add_product(T::ONE, velocity.transpose(), x);
        let mean = rates.dot(&*shares) * T::from_f64(0.5);
        let pairs = rates.as_mut_slice().iter_mut().zip(shares.as_slice());
        pairs.for_each(|(rate, &share)| *rate = share * (*rate - mean));
        product.set_product(velocity, &*shares);
        product.add_product(T::ONE / self.smoothing, x, &*rates);
        Ok(())
    }
}
