//! Seeded property tests: NaN, infinite, huge, tiny and misshapen input to every public function.
//!
//! Each call must return, and give an error or a result that is finite and on its manifold.

use tangentia_geometry::{
    LowRank, Manifold, RandomSource, Rotations, Seeded, Sphere, gaussian_matrix,
};
use tangentia_linalg::{Matrix, Real, Scalar, Sparse};
use tangentia_problems::*;

use crate::support::*;

/// A source of input that is sound often enough for the solvers to run.
struct Draw(Seeded);

impl Draw {
    fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    fn rarely(&mut self) -> bool {
        self.below(8) == 0
    }

    fn size(&mut self) -> usize {
        if self.below(16) == 0 {
            0
        } else {
            1 + self.below(5)
        }
    }

    /// A count that should be from 1 to `most`.
    fn count(&mut self, most: usize) -> usize {
        if self.rarely() {
            [0, most + 1, usize::MAX, 1 << (usize::BITS - 4)][self.below(4)]
        } else {
            1 + self.below(most.max(1))
        }
    }

    fn extreme<R: Real>(&mut self) -> R {
        let (huge, tiny) = (R::MAX, R::MIN_POSITIVE);
        let sizes = [
            R::NAN,
            R::INFINITY,
            R::ZERO,
            R::ONE,
            huge,
            huge * R::EPSILON,
            huge.sqrt(),
            tiny.sqrt(),
            tiny,
            tiny * R::EPSILON,
        ];
        let size = sizes[self.below(sizes.len())];
        if self.rarely() { -size } else { size }
    }

    fn number<R: Real>(&mut self, sound: f64) -> R {
        if self.rarely() {
            self.extreme()
        } else {
            R::from_f64(sound)
        }
    }

    /// `a` as it is, scaled, with an extreme entry or pair of entries, or in another shape.
    fn spoil<T: Scalar>(&mut self, mut a: Matrix<T>) -> Matrix<T> {
        let (i, j) = (self.below(a.rows().max(1)), self.below(a.columns().max(1)));
        match self.below(12) {
            0 => a = gaussian_matrix(self.size(), self.size(), &mut self.0),
            1 | 2 => a.scale(self.extreme()),
            3 if !a.as_slice().is_empty() => {
                a[(i, j)] = T::from_parts(self.extreme(), self.extreme())
            }
            4 | 5 if i.max(j) < a.rows().min(a.columns()) => {
                a[(i, j)] = T::from_real(self.extreme());
                a[(j, i)] = a[(i, j)];
            }
            _ => {}
        }
        a
    }

    fn matrix<T: Scalar>(&mut self, rows: usize, columns: usize) -> Matrix<T> {
        let a = gaussian_matrix(rows, columns, &mut self.0);
        self.spoil(a)
    }

    fn definite<T: Scalar>(&mut self, n: usize) -> Matrix<T> {
        let a = gaussian_matrix::<T>(n, n + 2, &mut self.0);
        self.spoil(&a * a.adjoint())
    }

    fn frame<T: Scalar>(&mut self, rows: usize, columns: usize) -> Matrix<T> {
        self.spoil(Matrix::identity(rows, columns.min(6)))
    }

    fn several<P>(&mut self, mut one: impl FnMut(&mut Self) -> P) -> Vec<P> {
        (0..self.size()).map(|_| one(self)).collect()
    }

    fn weights<R: Real>(&mut self, count: usize) -> Option<Vec<R>> {
        let count = count + usize::from(self.rarely());
        (self.below(2) == 0).then(|| (0..count).map(|i| self.number(1.0 + i as f64)).collect())
    }

    fn options<P>(&mut self, start: impl FnOnce(&mut Self) -> P) -> Options<'static, P> {
        let method = Method::ALL[self.below(Method::ALL.len())];
        let mut options = Options::new()
            .solver(method)
            .seed(self.0.next_u64())
            .max_iterations(self.below(80));
        if self.rarely() {
            options = options.tolerance(self.extreme());
        }
        if self.rarely() {
            options = options.storage_epsilon(self.extreme());
        }
        if self.below(4) == 0 {
            options.start(start(self))
        } else {
            options
        }
    }
}

/// The entries of `a` that are not zero, whether or not they are finite.
fn sparse<T: Scalar>(a: &Matrix<T>) -> Sparse<T> {
    let places = (0..a.rows())
        .flat_map(|i| (0..a.columns()).map(move |j| (i, j)))
        .filter(|&place| a[place] != T::ZERO);
    let mut sparse = Sparse::from_triplets(
        a.rows(),
        a.columns(),
        places.clone().map(|(i, j)| (i, j, T::ONE)),
    )
    .unwrap();
    sparse
        .values_mut()
        .iter_mut()
        .zip(places)
        .for_each(|(value, place)| *value = a[place]);
    sparse
}

/// The report of a call, and whether its result is sound.
type Outcome = Result<(Report, bool), Error>;

/// Runs a `case` from many seeds.
#[track_caller]
fn for_seeds(name: &str, case: &dyn Fn(&mut Draw) -> Outcome) {
    let seeds = std::env::var("TANGENTIA_CASES").map_or(300, |count| count.parse().unwrap());
    let mut outcomes = [0; 2];
    for seed in 0..seeds {
        let run = std::panic::AssertUnwindSafe(|| case(&mut Draw(Seeded::new(seed))));
        match std::panic::catch_unwind(run)
            .unwrap_or_else(|_| panic!("{name} panics at seed {seed}"))
        {
            Ok((report, is_sound)) => {
                let is_number = !(report.cost.is_nan() || report.gradient_norm.is_nan());
                assert!(is_sound && is_number, "{name}, seed {seed}: {report}");
                outcomes[0] += u64::from(report.is_converged());
            }
            Err(error) => outcomes[1] += u64::from(!error.to_string().is_empty()),
        }
    }
    assert!(
        outcomes.iter().all(|&count| count > seeds / 30),
        "{name}: {outcomes:?} converged and refused"
    );
}

fn is_orthonormal<T: Scalar>(x: &Matrix<T>) -> bool {
    skewness(x) < 1e-4
}

fn has_unit_columns<T: Scalar>(x: &Matrix<T>) -> bool {
    (0..x.columns()).all(|j| is_orthonormal(&x.block(0, j, x.rows(), 1).to_matrix()))
}

fn are_finite<R: Real>(values: &[R]) -> bool {
    values.iter().all(|value| value.is_finite())
}

fn means<T: Scalar>() {
    for_seeds("the Karcher mean", &|draw| {
        let n = draw.size();
        let mut matrices = draw.several(|draw| draw.definite::<T>(n));
        if draw.rarely() {
            matrices = shrink(&matrices, draw.number(0.1))?;
        }
        let weights = draw.weights(matrices.len());
        if let Ok(mut cost) = KarcherCost::new(&matrices, weights.as_deref()) {
            let _ = (
                cost.arithmetic_mean(),
                cost.log_euclidean_mean(),
                cost.cheap_mean(),
            );
            let step = cost.richardson_step(&draw.definite(n));
            assert!(step.is_err() || step.is_ok_and(|step| step > 0.0));
        }
        let mean = karcher_mean_with(
            &matrices,
            weights.as_deref(),
            draw.options(|draw| draw.definite(n)),
        )?;
        Ok((
            mean.report,
            mean.matrix.is_finite() && mean.distance_bound >= 0.0,
        ))
    });
}

fn diagonalizers<T: Scalar>() {
    for_seeds("joint diagonalisation", &|draw| {
        let n = draw.size();
        let (mut matrices, p) = (draw.several(|draw| draw.definite::<T>(n)), draw.count(n));
        if draw.rarely() {
            matrices = matrices.iter().cycle().take(60).cloned().collect();
        }
        let _ = (
            DiagonalCost::new(&matrices, p),
            OffDiagonalCost::new(&matrices, p),
        );
        let options = draw.options(|draw| draw.frame(n, p));
        if draw.below(2) == 0 {
            joint_diagonalize_with(&matrices, p, options)
                .map(|x| (x.report, is_orthonormal(&x.matrix)))
        } else {
            joint_diagonalize_oblique_with(&matrices, p, options)
                .map(|x| (x.report, has_unit_columns(&x.matrix)))
        }
    });
}

fn operators<T: Scalar>() {
    for_seeds("eigenvectors", &|draw| {
        let n = draw.size();
        let (a, p) = (draw.definite::<T>(n), draw.count(n));
        let _ = (
            TraceCost::brockett(&a, &draw.several(|draw| draw.number(1.0))),
            TraceCost::dominant(sparse(&a)),
        );
        let pairs =
            extreme_eigenvectors_with(&a, p, End::Largest, draw.options(|draw| draw.frame(n, p)))?;
        Ok((
            pairs.report,
            is_orthonormal(&pairs.vectors) && are_finite(&pairs.values),
        ))
    });
    for_seeds("the truncated SVD", &|draw| {
        let (m, n) = (draw.size(), draw.size());
        let (a, p) = (sparse(&draw.matrix::<T>(m, n)), draw.count(m.min(n)));
        let _ = SingularCost::new(&a);
        let svd = truncated_svd_with(
            &a,
            p,
            draw.options(|draw| (draw.frame(m, p), draw.frame(n, p))),
        )?;
        Ok((
            svd.report,
            is_orthonormal(&svd.left) && is_orthonormal(&svd.right) && are_finite(&svd.values),
        ))
    });
    for_seeds("Procrustes", &|draw| {
        let (n, p) = (draw.size(), draw.size());
        let (a, b) = (draw.matrix::<T>(n, n), draw.matrix(p, p));
        let fit = procrustes_with(&a, &b, draw.options(|draw| draw.frame(n, p)))?;
        Ok((
            fit.report,
            is_orthonormal(&fit.matrix) && fit.residual >= 0.0,
        ))
    });
    for_seeds("sparse PCA", &|draw| {
        let (m, n) = (draw.size(), draw.size());
        let (a, p) = (draw.matrix::<T>(m, n), draw.count(m.min(n)));
        let found = sparse_pca_with(
            &a,
            p,
            draw.number(0.3),
            draw.options(|draw| draw.frame(m, p)),
        )?;
        Ok((
            found.report,
            is_orthonormal(&found.scores) && found.loadings.is_finite(),
        ))
    });
    for_seeds("completion", &|draw| {
        let (m, n) = (draw.size(), draw.size());
        let (a, k) = (sparse(&draw.matrix::<T>(m, n)), draw.count(m.min(n)));
        let values = (0..k.min(6)).map(|_| draw.number(1.0)).collect();
        let options = match LowRank::new(draw.frame(m, k), values, draw.frame(n, k)) {
            Ok(start) => draw.options(|_| start),
            Err(_) => Options::new().max_iterations(50),
        };
        let found = complete_matrix_with(&a, k, options)?;
        Ok((
            found.report,
            is_orthonormal(found.matrix.left()) && are_finite(found.matrix.values()),
        ))
    });
}

fn real_problems<R: Real>() {
    for_seeds("packing", &|draw| {
        let (d, n) = (draw.count(4), draw.count(6));
        let smoothing = draw.rarely().then(|| draw.extreme::<R>());
        let packing = pack_sphere_with(
            d,
            n,
            smoothing,
            draw.options(|draw| draw.frame(d.min(6), n)),
        )?;
        Ok((
            packing.report,
            has_unit_columns(&packing.points) && packing.least_angle >= 0.0,
        ))
    });
    for_seeds("generalised Procrustes", &|draw| {
        let (d, m) = (draw.size(), draw.size());
        let clouds = draw.several(|draw| draw.matrix::<R>(d, m));
        let options =
            draw.options(|draw| (draw.several(|draw| draw.frame(d, d)), draw.matrix(d, m)));
        let found = generalized_procrustes_with(&clouds, options)?;
        let group = Rotations::new(found.shape.rows())?;
        let is_sound = found
            .rotations
            .into_iter()
            .all(|rotation| group.locate(rotation).is_ok());
        Ok((
            found.report,
            is_sound && found.shape.is_finite() && found.centroids.is_finite(),
        ))
    });
    for_seeds("the maximum cut", &|draw| {
        let n = draw.size();
        let (weights, rank) = (
            sparse(&draw.definite::<R>(n)),
            (draw.below(3) == 0).then(|| draw.count(n)),
        );
        let _ = CutCost::new(&weights);
        let cut = max_cut_with(&weights, rank, draw.options(|draw| draw.frame(n, n)))?;
        Ok((
            cut.report,
            cut.cut <= cut.upper_bound
                && cut.relaxation <= cut.upper_bound
                && cut.embedding.is_finite(),
        ))
    });
    for_seeds("the mean on a sphere", &|draw| {
        let n = draw.size();
        let sphere = Sphere::<R>::new(n)?;
        let point = |draw: &mut Draw| {
            let any = draw.matrix(n, 1);
            draw.spoil(sphere.nearest(&any).unwrap_or(any))
        };
        let points = draw.several(point);
        let _ = frechet_mean(&sphere, &points);
        let mean = frechet_mean_with(
            &sphere,
            &points,
            draw.weights(points.len()).as_deref(),
            draw.options(point),
        )?;
        Ok((mean.report, is_orthonormal(&mean.point)))
    });
}

macro_rules! survives {
    ($($test:ident: $family:ident for $($scalar:ty),+;)*) => {$(
        #[test]
        fn $test() {
            $($family::<$scalar>();)+
        }
    )*};
}

survives! {
    the_karcher_mean_survives_hostile_input: means for f64, f32, C64;
    joint_diagonalisation_survives_hostile_input: diagonalizers for f64, f32, C64;
    problems_on_operators_survive_hostile_input: operators for f64, f32, C64;
    the_real_problems_survive_hostile_input: real_problems for f64, f32;
}
