use tangentia_geometry::*;
use tangentia_linalg::{
    Complex, LinearOperator, Matrix, MatrixMut, MatrixRef, Scalar, Sparse, Svd,
};

use crate::support::*;

fn real(rows: usize, columns: usize, rank: usize) -> FixedRank {
    FixedRank::new(rows, columns, rank).unwrap()
}

fn dense<T: Scalar>(
    m: &FixedRank<T>,
    x: &FixedRankSite<T>,
    vector: &FixedRankTangent<T>,
) -> Matrix<T> {
    let mut velocity = m.zero_velocity();
    m.velocity(x, vector, &mut velocity);
    velocity.to_matrix()
}

fn projected(m: &FixedRank, x: &FixedRankSite<f64>, matrix: &Matrix<f64>) -> FixedRankTangent<f64> {
    let mut vector = m.zero_tangent();
    x.project_matrix(matrix, &mut vector);
    vector
}

fn diagonal(size: usize, values: &[f64]) -> LowRank<f64> {
    let axes = Matrix::identity(size, values.len());
    LowRank::new(axes.clone(), values.to_vec(), axes).unwrap()
}

/// A multiple of the identity, which stores no entries.
#[derive(Clone)]
struct Multiple(usize, f64);

impl LinearOperator<f64> for Multiple {
    fn shape(&self) -> (usize, usize) {
        (self.0, self.0)
    }

    fn apply(&self, x: MatrixRef<'_, f64>, mut y: MatrixMut<'_, f64>) {
        y.copy_from(x);
        y.scale(self.1);
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, f64>, y: MatrixMut<'_, f64>) {
        self.apply(x, y);
    }
}

#[test]
fn impossible_sizes_are_refused() {
    for (m, n, k) in [
        (0, 3, 1),
        (3, 0, 1),
        (3, 3, 0),
        (5, 3, 4),
        (usize::MAX / 2, 3, 2),
    ] {
        let refusal = FixedRank::<f64>::new(m, n, k);
        assert!(matches!(refusal, Err(Error::InvalidSize { .. })));
    }
}

#[test]
fn any_factors_of_the_right_rank_are_a_point_and_others_are_refused() {
    let (m, source) = (real(5, 4, 2), &mut Seeded::new(1));
    let (a, b) = (gaussian_matrix(5, 2, source), gaussian_matrix(4, 2, source));
    let x = m
        .locate(LowRank::from_factors(a.clone(), b.clone()).unwrap())
        .unwrap();
    let product = &a * b.adjoint();
    assert_near(&x.point().to_matrix(), &product, 1e-14);
    assert_relative(x.point().get(4, 1), product[(4, 1)], 1e-13);
    assert!(m.defect(x.point()).unwrap() < 2e-15);

    let repeated = Matrix::from_fn(4, 2, |i, _| b[(i, 0)]);
    let rank_one = LowRank::from_factors(a.clone(), repeated).unwrap();
    assert!(matches!(m.locate(rank_one), Err(Error::Undefined { .. })));
    let transposed = LowRank::from_factors(b.clone(), a.clone()).unwrap();
    assert!(matches!(
        m.locate(transposed),
        Err(Error::WrongShape { .. })
    ));
    assert!(LowRank::new(a.clone(), vec![1.0], b.clone()).is_err());
    assert_eq!(
        LowRank::new(a, vec![1.0, f64::NAN], b),
        Err(Error::NotFinite)
    );
}

#[test]
fn the_nearest_member_keeps_the_largest_singular_values() {
    let nearest = real(4, 4, 2)
        .nearest(&diagonal(4, &[1.0, -5.0, 2.0, 3.0]))
        .unwrap();
    assert_near(
        &nearest.to_matrix(),
        &Matrix::from_diagonal(&[0.0, -5.0, 0.0, 3.0]),
        1e-14,
    );
    assert!(real(4, 4, 2).nearest(&diagonal(4, &[1.0])).is_err());
}

#[test]
fn the_retraction_is_the_truncated_singular_value_decomposition() {
    for (rows, columns, rank) in [(9, 7, 3), (5, 4, 3), (3, 6, 3), (2, 2, 2), (1, 1, 1)] {
        let m = FixedRank::<Complex<f64>>::new(rows, columns, rank).unwrap();
        let x = random_site(&m, 1);
        let step = random_step(&m, &x, 3.0);
        let svd = Svd::new(&(x.point().to_matrix() + dense(&m, &x, &step))).unwrap();
        let leading = |a: &Matrix<_>| a.block(0, 0, a.rows(), rank).to_matrix();
        let best = LowRank::new(
            leading(svd.u()),
            svd.values()[..rank].to_vec(),
            leading(svd.v()),
        );
        assert_near(
            &retracted(&m, &x, &step).point().to_matrix(),
            &best.unwrap().to_matrix(),
            1e-13,
        );
    }
}

#[test]
fn factors_stay_orthonormal_along_zero_and_rank_deficient_steps() {
    for (rows, columns) in [(8, 7), (4, 5), (3, 7), (3, 3)] {
        let m = real(rows, columns, 3);
        let x = random_site(&m, 1);
        let still = retracted(&m, &x, &m.zero_tangent());
        assert_near(still.point().left(), x.point().left(), 1e-14);
        let rank_one = projected(&m, &x, &Matrix::from_fn(rows, columns, |_, _| 1.0));
        for y in [still, retracted(&m, &x, &rank_one)] {
            assert!(m.defect(y.point()).unwrap() < 2e-15);
        }
    }
}

#[test]
fn a_step_that_loses_rank_is_refused() {
    let m = real(3, 3, 2);
    let x = m.locate(diagonal(3, &[2.0, 1.0])).unwrap();
    let step = projected(&m, &x, &Matrix::from_diagonal(&[0.0, -1.0, 0.0]));
    assert!(matches!(
        m.retract(&x, &step, &mut x.clone()),
        Err(Error::Undefined { .. })
    ));
}

/// The only candidate has X + ξ = Y + N, where N is larger than Y and would be kept instead.
#[test]
fn the_inverse_retraction_refuses_a_point_that_no_truncation_gives() {
    let m = real(2, 2, 1);
    let x = m.locate(diagonal(2, &[1.0])).unwrap();
    let steep = Matrix::from_rows(&[[1.0], [2.0]]);
    let y = m
        .locate(LowRank::from_factors(steep.clone(), steep).unwrap())
        .unwrap();
    assert!(m.inverse_retract(&x, &y, &mut m.zero_tangent()).is_err());
}

#[test]
fn the_frame_barely_moves_along_a_short_step_that_splits_equal_singular_values() {
    let m = real(6, 6, 3);
    let x = m.locate(diagonal(6, &[1.0; 3])).unwrap();
    let y = retracted(&m, &x, &random_step(&m, &x, 1e-6));
    let coordinates: Vec<_> = (0..m.dimension()).map(|i| (i as f64).cos()).collect();
    let [before, after] = [&x, &y].map(|site| {
        let mut vector = m.zero_tangent();
        m.combine(site, &coordinates, &mut vector);
        dense(&m, site, &vector)
    });
    assert_near(&after, &before, 1e-5);
}

#[test]
fn the_frame_stays_orthonormal_while_the_singular_vectors_go_right_round() {
    let m = real(2, 2, 1);
    let mut x = m.locate(diagonal(2, &[1.0])).unwrap();
    let (mut step, mut coordinates) = (m.zero_tangent(), [0.0; 3]);
    for k in 1..=40 {
        let (sin, cos) = (f64::from(k) * std::f64::consts::PI / 20.0).sin_cos();
        let u = Matrix::from_rows(&[[cos], [sin]]);
        let y = m
            .locate(LowRank::from_factors(u.clone(), u).unwrap())
            .unwrap();
        m.inverse_retract(&x, &y, &mut step).unwrap();
        x = retracted(&m, &x, &step);
        m.coordinates(&x, &random_step(&m, &x, 1.0), &mut coordinates);
        assert_relative(coordinates.iter().map(|c| c * c).sum(), 1.0, 1e-14);
    }
}

#[test]
fn dense_sparse_and_operator_gradients_agree_and_allocate_only_at_first() {
    let m = real(5, 5, 2);
    let x = random_site(&m, 1);
    let pattern = Sparse::from_triplets(5, 5, (0..5).map(|i| (i, i, 0.0))).unwrap();
    let (u, v) = (x.point().left(), x.point().right());
    let (left, right) = (u * u.adjoint(), v * v.adjoint());
    let expected = 3.0 * (&left + &right - &left * &right);
    let (mut gradient, mut vector) = (m.zero_gradient(), m.zero_tangent());
    for form in 0..3 {
        let mut evaluate = |c: f64| {
            match form {
                0 => (0..5).for_each(|i| gradient.dense_mut()[(i, i)] = c),
                1 => gradient.sparse_mut(&pattern).values_mut().fill(c),
                _ => gradient.operator_mut(|| Multiple(5, 0.0)).1 = c,
            }
            let size = m.riemannian_gradient(&x, &gradient, &mut vector);
            assert_relative(size, c * 5f64.sqrt(), 1e-15);
        };
        evaluate(1.0);
        assert_eq!(allocation_counter::measure(|| evaluate(3.0)).count_total, 0);
        assert_near(&dense(&m, &x, &vector), &expected, 1e-14);
    }
}

#[test]
fn memory_grows_with_the_factors_and_not_with_the_matrix() {
    let usage = allocation_counter::measure(|| {
        let m = real(10_000, 10_000, 10);
        let x = random_site(&m, 1);
        let (mut gradient, mut step) = (m.zero_gradient(), m.zero_tangent());
        gradient.operator_mut(|| Multiple(10_000, 0.1));
        m.riemannian_gradient(&x, &gradient, &mut step);
        assert!(m.defect(retracted(&m, &x, &step).point()).unwrap() < 1e-14);
    });
    // The matrix would take 800 MB.
    assert!(usage.bytes_max < 40_000_000, "{usage:?}");
}

#[test]
fn no_map_allocates() {
    for m in [real(90, 70, 20), real(3, 5, 3)] {
        let mut gradient = m.zero_gradient();
        gradient.dense_mut().fill(1.0);
        assert_no_map_allocates(&m, &gradient);
    }
}

#[test]
fn long_walks_stay_on_the_manifold() {
    assert_long_walk_stays_on(&real(4, 3, 2));
}

#[test]
fn extreme_steps_are_safe() {
    assert_extreme_steps_are_safe(&real(6, 5, 2));
    assert_extreme_steps_are_safe(&real(2, 3, 2));
}
