use tangentia_geometry::transport::Differentiated;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix};

use crate::support::*;

#[test]
fn at_full_rank_the_dimension_counts_the_correlations() {
    assert_eq!(Elliptope::<f64>::new(6, 6).unwrap().dimension(), 15);
    assert_eq!(
        Elliptope::<Complex<f64>>::new(6, 6).unwrap().dimension(),
        30
    );
}

#[test]
fn two_unit_vectors_in_the_plane_can_only_open_or_close() {
    let elliptope = Elliptope::new(2, 2).unwrap();
    let x = site(&elliptope, [[1.0, 0.0], [0.0, 1.0]]);
    let mut vector = Matrix::from_rows(&[[5.0, 2.0], [0.0, 7.0]]);
    elliptope.project(&x, &mut vector);
    assert_near(
        &vector,
        &Matrix::from_rows(&[[0.0, 1.0], [1.0, 0.0]]),
        1e-15,
    );
}

#[test]
fn a_rotation_of_the_point_carries_tangent_vectors_with_it() {
    let elliptope = Elliptope::<Complex<f64>>::new(7, 3).unwrap();
    let q = Stiefel::new(3, 3)
        .unwrap()
        .random_point(&mut Seeded::new(1));
    let x = random_site(&elliptope, 2);
    let y = elliptope.locate(x.point() * &q).unwrap();
    let mut vector = random_step(&elliptope, &x, 1.0);
    let expected = &vector * &q;
    elliptope.transport_between(&x, &y, &mut vector);
    assert_near(&vector, &expected, 1e-14);
}

#[test]
fn projection_and_frames_stay_bounded_as_the_rank_is_lost() {
    let elliptope = Elliptope::<f64>::new(8, 4).unwrap();
    let mut source = Seeded::new(3);
    let q = Stiefel::new(4, 4).unwrap().random_point(&mut source);
    for small in [1e-4, 1e-7, 1e-8, 1e-12, 0.0] {
        let flat =
            gaussian_matrix(8, 4, &mut source) * Matrix::from_diagonal(&[1.0, 1.0, small, small]);
        let x = elliptope
            .locate(elliptope.nearest(&(flat * &q)).unwrap())
            .unwrap();
        let mut vector = gaussian_matrix(8, 4, &mut source);
        let before = vector.norm();
        elliptope.project(&x, &mut vector);
        assert!(vector.norm() <= before, "{small}");

        let mut coordinates = vec![0.0; elliptope.dimension()];
        coordinates[3] = 1.0;
        elliptope.combine(&x, &coordinates, &mut vector);
        assert!((vector.norm() - 1.0).abs() <= 1e-14, "{small}");
        let product = x.point().transpose() * &vector;
        assert_near(&product, &product.transpose().to_matrix(), 1e-14);
    }
}

#[test]
fn a_large_frame_takes_no_memory_until_it_is_used() {
    let elliptope = Elliptope::<f64>::new(200, 12).unwrap();
    let point = elliptope.random_point(&mut Seeded::new(4));
    let mut x = None;
    let memory = allocation_counter::measure(|| x = elliptope.locate(point).ok());
    assert!(memory.bytes_max <= 16 * 8 * 200 * 12, "{memory:?}");

    let x = x.unwrap();
    let vector = random_step(&elliptope, &x, 1.0);
    let (mut coordinates, mut back) = (vec![0.0; elliptope.dimension()], elliptope.zero_tangent());
    elliptope.coordinates(&x, &vector, &mut coordinates);
    elliptope.combine(&x, &coordinates, &mut back);
    assert_near(&back, &vector, 1e-14);
}

#[test]
fn in_intrinsic_coordinates_every_clone_has_room_for_a_large_frame() {
    let m = Intrinsic::new(Elliptope::<f64>::new(200, 12).unwrap());
    let x = random_site(&m, 4);
    let (step, mut y) = (random_step(&m, &x, 0.1), x.clone());
    let (euclidean, mut gradient) = (m.zero_gradient(), m.zero_tangent());
    let allocations = allocation_counter::measure(|| {
        m.retract(&x, &step, &mut y).unwrap();
        m.riemannian_gradient(&y, &euclidean, &mut gradient);
    });
    assert_eq!(allocations.count_total, 0);
}

/// With two dimensions the iteration ends in two steps, at a residual that is all rounding error.
#[test]
fn the_inverse_transport_survives_a_residual_that_vanishes_at_once() {
    let elliptope = Elliptope::<Complex<f32>>::new(2, 2)
        .unwrap()
        .with_transport(Differentiated);
    for seed in 0..500 {
        let x = random_site(&elliptope, seed);
        let step = random_step(&elliptope, &x, 0.1);
        let y = retracted(&elliptope, &x, &step);
        let vector = elliptope.random_tangent(&x, &mut Seeded::new(seed + 1000));
        let mut moved = vector.clone();
        elliptope.transport(Step::new(&x, &step, &y), &mut moved);
        elliptope
            .inverse_transport(Step::new(&x, &step, &y), &mut moved)
            .unwrap();
        assert_near(&moved, &vector, 1e-4);
    }
}

#[test]
fn projection_is_idempotent_at_an_ill_conditioned_point() {
    let elliptope = Elliptope::<f64>::new(6, 4).unwrap();
    let mut source = Seeded::new(5);
    let q = Stiefel::new(4, 4).unwrap().random_point(&mut source);
    let flat = gaussian_matrix(6, 4, &mut source) * Matrix::from_diagonal(&[1.0, 1.0, 1e-6, 1e-6]);
    let x = elliptope
        .locate(elliptope.nearest(&(flat * q)).unwrap())
        .unwrap();
    let mut once = gaussian_matrix(6, 4, &mut source);
    elliptope.project(&x, &mut once);
    let mut twice = once.clone();
    elliptope.project(&x, &mut twice);
    assert_near(&twice, &once, 1e-14);
}
