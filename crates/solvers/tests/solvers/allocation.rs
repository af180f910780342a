//! No iteration after the first allocates, down to rounding level.

use tangentia_geometry::*;
use tangentia_linalg::Matrix;
use tangentia_solvers::*;

use crate::costs::{brockett, ladder};
use crate::support::{ALL, Capable, Cost, M, tolerance, with_solver};

fn steps_allocate_nothing<G: Transport + Random>(
    solver: &impl Solver<G>,
    geometry: &G,
    objective: impl Objective<G>,
) {
    let start = geometry.random_point(&mut Seeded::new(1));
    let mut run = solver.start(geometry, objective, start).ok().unwrap();
    run.step();
    let allocations = allocation_counter::measure(|| while run.step().is_some() {});
    assert!(
        run.record().iteration > 3 && run.status().unwrap().is_converged(),
        "{run:?}"
    );
    assert_eq!(
        allocations.count_total,
        0,
        "{}",
        std::any::type_name_of_val(&run)
    );
}

fn no_default_allocates<G: Capable + Random>(geometry: G, cost: Cost<'_, G>) {
    for method in ALL {
        with_solver!(method, |solver| steps_allocate_nothing(
            &solver.stopping(tolerance(0.0)),
            &geometry,
            from_fn(cost)
        ));
    }
}

#[test]
fn default_solvers_allocate_nothing() {
    let cost = brockett(ladder(6), 1.0);
    no_default_allocates(Sphere::<f64>::new(6).unwrap(), &cost);
    no_default_allocates(Stiefel::<f64>::new(6, 3).unwrap(), &cost);
    no_default_allocates(Intrinsic::new(Stiefel::<f64>::new(6, 3).unwrap()), &cost);
    no_default_allocates(Rotations::<f64>::new(6).unwrap(), &cost);

    let a = ladder::<f64>(4);
    let distance = |x: &M, gradient: &mut M| {
        gradient.copy_from(x);
        gradient.add_scaled(-1.0, &a);
        gradient.dot(&*gradient) / 2.0
    };
    no_default_allocates(PositiveDefinite::<f64>::new(4).unwrap(), &distance);
    let residual = |x: &LowRank<f64>, gradient: &mut FixedRankGradient<f64>| {
        let residual = gradient.dense_mut();
        (0..16).for_each(|k| residual[(k % 4, k / 4)] = x.get(k % 4, k / 4) - a[(k % 4, k / 4)]);
        residual.dot(&*residual) / 2.0
    };
    no_default_allocates(FixedRank::<f64>::new(4, 4, 2).unwrap(), &residual);
}

#[test]
fn nor_do_their_variants() {
    let (stiefel, cost) = (Stiefel::<f64>::new(6, 3).unwrap(), brockett(ladder(6), 1.0));
    let objective = || from_fn(&cost as Cost<'_, Stiefel<f64>>);
    let anchor = stiefel.random_point(&mut Seeded::new(1));
    steps_allocate_nothing(&Bfgs::qi().ambient().direct(), &stiefel, objective());
    steps_allocate_nothing(&Bfgs::qi().in_old_space(), &stiefel, objective());
    steps_allocate_nothing(&Bfgs::qi().at_anchor(anchor), &stiefel, objective());
    steps_allocate_nothing(
        &Bfgs::new().member(Broyden::Preconvex).direct(),
        &stiefel,
        objective(),
    );
    steps_allocate_nothing(
        &Bfgs::huang_wolfe(0.9),
        &Locked::new(Intrinsic::new(stiefel)),
        objective(),
    );

    let mut spare = Matrix::zeros(6, 3);
    steps_allocate_nothing(
        &Lbfgs::new(),
        &stiefel,
        from_cost(|x: &M| cost(x, &mut spare)),
    );
    let exact = objective().with_hessian(|_, v, product| _ = cost(v, product));
    steps_allocate_nothing(&TrustRegion::new(), &stiefel, exact);
}

/// The frame of this elliptope is too large for each site to have room for it from the beginning.
#[test]
fn nor_does_a_frame_that_gets_its_room_on_first_use() {
    let geometry = Elliptope::<f64>::new(21, 20).unwrap();
    let start = geometry.random_point(&mut Seeded::new(1));
    let (solver, cost) = (Bfgs::new().max_iterations(3), brockett(ladder(21), 0.0));
    let mut run = solver.start(&geometry, from_fn(cost), start).unwrap();
    run.step();
    let allocations = allocation_counter::measure(|| while run.step().is_some() {});
    assert_eq!((run.record().iteration, allocations.count_total), (3, 0));
}
