//! Generalised Procrustes analysis: one shape that several clouds of points are turned copies of.

use alloc::{vec, vec::Vec};
use core::convert::Infallible;

use tangentia_geometry::{Euclidean, Intrinsic, Manifold, Power, Rotations};
use tangentia_linalg::{Matrix, MatrixRef, Real};
use tangentia_solvers::{EuclideanCost, HessianProduct, WithHessian};

use crate::runner::{Defaults, Runner};
use crate::scaling::{exponent_of, largest_part, shift};
use crate::validate::{check_finite, check_result, common_shape, views};
use crate::{Error, Method, Options, Report};

/// The rotations and the shape.
type Point<R> = (Vec<Matrix<R>>, Matrix<R>);

/// The result of [`generalized_procrustes`]: cloud i is near `rotations[i]` · `shape`, moved by
/// column i of `centroids`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alignment<R: Real> {
    /// The common shape, centred on the origin. It is determined up to a rotation.
    pub shape: Matrix<R>,
    /// The rotation that takes the shape to each cloud.
    pub rotations: Vec<Matrix<R>>,
    /// The mean of each cloud's points, as columns.
    pub centroids: Matrix<R>,
    /// The run, on the [`AlignmentCost`] of the centred clouds. In its gradient norm, the shape is
    /// measured in units in which it weighs as much as the rotations.
    pub report: Report,
}

/// The shape, and the rotations and translations of it, that come nearest to the `clouds`.
///
/// Each cloud has a column for each of its points, in matching order. The clouds are centred, and
/// [`AlignmentCost`] is minimised by L-BFGS from the rotations that fit the first cloud to the others.
///
/// # Errors
///
/// As for [`AlignmentCost::new`].
pub fn generalized_procrustes<'a, R: Real>(
    clouds: impl IntoIterator<Item: Into<MatrixRef<'a, R>>>,
) -> Result<Alignment<R>, Error> {
    generalized_procrustes_with(clouds, Options::new())
}

/// As [`generalized_procrustes`], with options. A start is the rotations and the shape.
///
/// # Errors
///
/// As for [`AlignmentCost::new`], or the options are refused.
pub fn generalized_procrustes_with<'a, R: Real>(
    clouds: impl IntoIterator<Item: Into<MatrixRef<'a, R>>>,
    options: Options<'_, (Vec<Matrix<R>>, Matrix<R>)>,
) -> Result<Alignment<R>, Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<R>(Method::Lbfgs))?;
    let mut cost = AlignmentCost::new(clouds)?;
    let (centroids, exponent) = cost.standardize();
    runner.cost_exponent = 2 * exponent;

    let (d, m) = cost.clouds[0].shape();
    let group = Rotations::new(d)?;
    let start = start.map_or_else(
        || cost.fit_to_first(&group),
        |(turns, mut shape)| {
            shift(shape.as_mut_slice(), -exponent);
            Ok((turns, shape))
        },
    )?;
    let geometry = Intrinsic::new((Power::new(group, cost.clouds.len())?, Euclidean::new(d, m)?));
    let ((rotations, mut shape), report) = runner.solve(&geometry, WithHessian(cost), start)?;
    shift(shape.as_mut_slice(), exponent);
    check_result(shape.as_slice())?;
    Ok(Alignment {
        shape,
        rotations,
        centroids,
        report,
    })
}

/// f(R₁, …, R_N, A) = (1/2N) Σ ‖RᵢA − Bᵢ‖² for N clouds Bᵢ of m points in d dimensions.
///
/// Iannazzo and Porcelli (2018), Table 6.1. The geometry is the pair of a [`Power`] of [`Rotations`]
/// and the d×m [`Euclidean`] space. With Eᵢ = RᵢA − Bᵢ, the Euclidean gradient is EᵢAᵀ/N for Rᵢ and
/// Σ RᵢᵀEᵢ/N for A. An evaluation takes 6Nd²m operations.
///
/// # Panics
///
/// A run panics on a geometry of other sizes.
#[derive(Clone, Debug)]
pub struct AlignmentCost<R> {
    clouds: Vec<Matrix<R>>,
    /// The rate of change of one Eᵢ.
    rate: Matrix<R>,
}

impl<R: Real> AlignmentCost<R> {
    /// The cost of these clouds, which it does not centre.
    ///
    /// # Errors
    ///
    /// There are no clouds, or they are empty, of different shapes or not finite.
    pub fn new<'a>(clouds: impl IntoIterator<Item: Into<MatrixRef<'a, R>>>) -> Result<Self, Error> {
        let clouds = views(clouds);
        let (d, m) = common_shape(clouds.iter().copied().enumerate())?;
        clouds
            .iter()
            .enumerate()
            .try_for_each(|(index, &cloud)| check_finite(Some(index), cloud))?;
        Ok(Self {
            clouds: clouds.iter().map(|cloud| cloud.to_matrix()).collect(),
            rate: Matrix::zeros(d, m),
        })
    }

    /// Centres the clouds, and divides them by a power of two. Returns the centroids and the exponent.
    ///
    /// The Hessian is 1 along the shape and about ‖A‖²/(dN) along a rotation, so the scale is chosen
    /// to make that 1 too.
    fn standardize(&mut self) -> (Matrix<R>, i32) {
        let ((d, m), count) = (self.clouds[0].shape(), self.clouds.len());
        let coarse = self.divide_by(|cloud| largest_part(cloud.as_slice()));
        let mut centroids = Matrix::zeros(d, count);
        let (mean, ones) = (
            Matrix::from_fn(m, 1, |_, _| R::ONE / R::from_usize(m)),
            Matrix::from_fn(1, m, |_, _| R::ONE),
        );
        for (i, cloud) in self.clouds.iter_mut().enumerate() {
            centroids.block_mut(0, i, d, 1).set_product(&*cloud, &mean);
            cloud.add_product(-R::ONE, centroids.block(0, i, d, 1), &ones);
        }
        shift(centroids.as_mut_slice(), coarse);
        let balance = R::from_usize(d * count).sqrt();
        (
            centroids,
            coarse + self.divide_by(|cloud| cloud.norm() / balance),
        )
    }

    /// Divides the clouds by the power of two next below their greatest `size`. Returns its exponent.
    fn divide_by(&mut self, size: impl Fn(&Matrix<R>) -> R) -> i32 {
        let exponent = exponent_of(self.clouds.iter().map(size).fold(R::ZERO, Real::max));
        self.clouds
            .iter_mut()
            .for_each(|cloud| shift(cloud.as_mut_slice(), -exponent));
        exponent
    }

    /// The rotation nearest to BᵢB₁ᵀ takes the first cloud nearest to cloud i. Given the rotations,
    /// the best shape is the mean of the RᵢᵀBᵢ.
    fn fit_to_first(&self, group: &Rotations<R>) -> Result<Point<R>, Error> {
        let first = &self.clouds[0];
        let (mut rotations, mut shape) = (Vec::new(), Matrix::zeros(first.rows(), first.columns()));
        for cloud in &self.clouds {
            let rotation = group.nearest(&(cloud * first.transpose()))?;
            shape.add_product(self.share(), rotation.transpose(), cloud);
            rotations.push(rotation);
        }
        Ok((rotations, shape))
    }

    /// 1/N.
    fn share(&self) -> R {
        R::ONE / R::from_usize(self.clouds.len())
    }
}

impl<T: Real> EuclideanCost for AlignmentCost<T> {
    // The Eᵢ.
    euclidean_types!(Point<T>, Vec<Matrix<T>>);

    fn state(&self, (rotations, shape): &Point<T>) -> Self::State {
        assert_eq!(
            rotations.len(),
            self.clouds.len(),
            "there is not one rotation to each cloud"
        );
        vec![shape.clone(); rotations.len()]
    }

    fn prepare(
        &mut self,
        (rotations, shape): &Point<T>,
        residuals: &mut Self::State,
    ) -> Result<(), Infallible> {
        for ((e, rotation), cloud) in residuals.iter_mut().zip(rotations).zip(&self.clouds) {
            e.set_product(rotation, shape);
            e.add_scaled(-T::ONE, cloud);
        }
        Ok(())
    }

    fn cost(&mut self, _: &Point<T>, residuals: &mut Self::State) -> Result<T, Infallible> {
        Ok(residuals.iter().map(|e| e.dot(e)).sum::<T>() * self.share() * T::from_f64(0.5))
    }

    fn gradient(
        &mut self,
        x: &Point<T>,
        residuals: &mut Self::State,
        gradient: &mut Point<T>,
    ) -> Result<(), Infallible> {
        gradient.1.fill(T::ZERO);
        for (i, e) in residuals.iter().enumerate() {
            gradient.0[i].fill(T::ZERO);
            accumulate(self.share(), i, e, x, gradient);
        }
        Ok(())
    }
}

/// Adds `share` times EAᵀ to rotation `i` of `sum`, and `share` times RᵢᵀE to its shape.
fn accumulate<R: Real>(
    share: R,
    i: usize,
    e: &Matrix<R>,
    (rotations, shape): &Point<R>,
    sum: &mut Point<R>,
) {
    sum.0[i].add_product(share, e, shape.transpose());
    sum.1.add_product(share, rotations[i].transpose(), e);
}

impl<T: Real> HessianProduct for AlignmentCost<T> {
    /// The gradient is bilinear in the Eᵢ and the point, and Ėᵢ = ṘᵢA + RᵢȦ.
    fn hessian(
        &mut self,
        x: &Point<T>,
        residuals: &mut Self::State,
        velocity: &Point<T>,
        product: &mut Point<T>,
    ) -> Result<(), Infallible> {
        product.1.fill(T::ZERO);
        for (i, e) in residuals.iter().enumerate() {
            self.rate.set_product(&velocity.0[i], &x.1);
            self.rate.add_product(T::ONE, &x.0[i], &velocity.1);
            product.0[i].fill(T::ZERO);
            accumulate(self.share(), i, &self.rate, x, product);
            accumulate(self.share(), i, e, velocity, product);
        }
        Ok(())
    }
}
