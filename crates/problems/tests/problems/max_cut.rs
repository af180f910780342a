//! The maximum cut.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use tangentia_geometry::{Elliptope, Oblique, Random, RandomSource, Seeded};
use tangentia_linalg::{Real, Sparse};
use tangentia_problems::*;
use tangentia_solvers::{Status, WithHessian};

use crate::support::*;

fn graph<R: Real>(n: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Sparse<R> {
    let both = edges
        .into_iter()
        .flat_map(|(i, j, w)| [(i, j, R::from_f64(w)), (j, i, R::from_f64(w))]);
    Sparse::from_triplets(n, n, both).unwrap()
}

fn cycle<R: Real>(n: usize, weight: f64) -> Sparse<R> {
    graph(n, (0..n).map(|i| (i, (i + 1) % n, weight)))
}

/// Half of all pairs, with Gaussian weights about `mean`.
fn random_graph(n: usize, mean: f64, seed: u64) -> Sparse<f64> {
    let mut random = Seeded::new(seed);
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    graph(
        n,
        pairs.filter_map(|(i, j)| {
            let edge = (i, j, mean + random.gaussian());
            (random.uniform() < 0.5).then_some(edge)
        }),
    )
}

fn weight_of(weights: &Sparse<f64>, side: impl Fn(usize) -> bool) -> f64 {
    weights
        .entries()
        .filter(|&(i, j, _)| side(i) && !side(j))
        .map(|(_, _, w)| w)
        .sum()
}

#[track_caller]
fn assert_closed<R: Real>(cut: &Cut<R>, gap: f64) {
    let summary = format!(
        "{} up to {}, {}",
        cut.relaxation, cut.upper_bound, cut.report
    );
    assert!(cut.report.is_converged() && cut.certified, "{summary}");
    assert!(
        (0.0..=gap).contains(&(cut.upper_bound / cut.relaxation - 1.0)),
        "{summary}"
    );
}

#[test]
fn the_derivatives_are_right() {
    let cost = CutCost::new(&random_graph(9, 1.0, 1)).unwrap();
    assert_derivatives(&Oblique::new(3, 9).unwrap(), WithHessian(cost.clone()));
    assert_derivatives(&Elliptope::new(9, 3).unwrap(), WithHessian(cost.by_rows()));
}

#[test]
fn an_odd_cycle_has_its_known_relaxation_and_cut() {
    let optimum = 7.0 * (1.0 + (PI / 7.0).cos()) / 2.0;
    for (&method, weight) in Method::ALL
        .iter()
        .zip([1.0, 1e-300, 1e300].into_iter().cycle())
    {
        let cut = max_cut_with(
            &cycle::<f64>(7, weight),
            None,
            Options::new().solver(method),
        )
        .unwrap();
        assert_closed(&cut, 1e-6);
        assert!(
            (cut.relaxation / weight - optimum).abs() < 1e-12
                && (cut.cut / weight - 6.0).abs() < 1e-14
        );
    }
    assert_closed(&max_cut(&cycle::<f32>(7, 1.0)).unwrap(), 1e-3);
}

#[test]
fn the_bound_is_above_every_cut_however_the_run_ends() {
    for seed in 0..12 {
        let weights = random_graph(11, seed as f64 % 3.0 - 0.5, seed);
        let best = (0..1 << 10)
            .map(|set: u32| weight_of(&weights, |i| set >> i & 1 == 1))
            .fold(0.0, f64::max);
        let whole = max_cut(&weights).unwrap();
        assert!(
            (whole.cut - best).abs() < 1e-12,
            "{} against {best}",
            whole.cut
        );
        let stopped = Options::new().observer(|_| ControlFlow::Break(()));
        let short = [
            (None, stopped),
            (None, Options::new().max_iterations(3)),
            (Some(1), Options::new()),
            (Some(2), Options::new()),
        ];
        let others = short.map(|(rank, options)| max_cut_with(&weights, rank, options).unwrap());
        assert_eq!(others[0].report.status, Status::Stopped);
        for cut in others.iter().chain([&whole]) {
            assert!(cut.certified && cut.upper_bound >= best.max(whole.relaxation));
            assert!((cut.cut - weight_of(&weights, |i| cut.sides[i] == 1)).abs() < 1e-12);
        }
    }
}

#[test]
fn the_rank_grows_until_the_bound_closes_under_one_history() {
    let weights = random_graph(60, 0.0, 2);
    let start = Elliptope::new(60, 2)
        .unwrap()
        .random_point(&mut Seeded::new(3));
    let cut = max_cut_with(
        &weights,
        None,
        Options::new().start(start.clone()).record_history(),
    )
    .unwrap();
    assert_closed(&cut, 1e-6);
    assert!(cut.embedding.columns() > 2 && (cut.report.cost / cut.relaxation + 1.0).abs() < 1e-13);
    assert!(
        cut.report
            .history
            .iter()
            .map(|record| record.iteration)
            .eq(0..=cut.report.iterations)
    );
    let narrow = max_cut_with(&weights, Some(2), Options::new().start(start)).unwrap();
    assert!(narrow.relaxation < 0.99 * cut.relaxation && narrow.upper_bound > cut.upper_bound);
}

#[test]
fn loops_isolated_vertices_and_graphs_without_a_positive_edge_are_ordinary() {
    let cut = max_cut(&graph::<f64>(5, [(0, 0, 1e30), (1, 3, 2.0)])).unwrap();
    assert_closed(&cut, 1e-6);
    assert_eq!(cut.cut, 2.0);
    for weights in [graph(1, []), graph(4, []), cycle::<f64>(5, -1.0)] {
        let cut = max_cut(&weights).unwrap();
        assert!(
            cut.report.is_converged() && cut.certified && cut.sides.iter().all(|&side| side == 1)
        );
        assert!(
            cut.cut == 0.0 && (0.0..1e-7).contains(&cut.upper_bound),
            "{}",
            cut.upper_bound
        );
    }
    let one_way = Sparse::from_triplets(3, 3, [(2, 0, 1.0)]).unwrap();
    assert!(matches!(
        max_cut(&one_way).unwrap_err(),
        Error::NotHermitian {
            matrix: None,
            entry: Some((2, 0)),
            ..
        }
    ));
}

#[test]
fn a_graph_too_large_to_factor_gets_a_bound_that_says_it_is_an_estimate() {
    let triangles = (0..5001).map(|i| (i, i - i % 3 + (i + 1) % 3, 1.0));
    let cut = max_cut_with(
        &graph::<f64>(5001, triangles),
        Some(2),
        Options::new().max_iterations(0),
    )
    .unwrap();
    assert!(!cut.certified && cut.cut == 2.0 * 1667.0 && cut.upper_bound >= 2.25 * 1667.0);
}

#[test]
fn the_published_optima_of_sdplib_are_met() {
    for (name, optimum) in [
        ("mcp100", 226.1574),
        ("mcp250-1", 317.2643),
        ("maxG11", 629.1648),
    ] {
        let Some(file) = outside_file(&format!("data/{name}.mtx")) else {
            return;
        };
        let text = String::from_utf8(file).unwrap();
        let mut lines = text
            .lines()
            .filter(|line| !line.starts_with('%'))
            .map(|line| {
                let cells: Vec<f64> = line
                    .split_whitespace()
                    .map(|cell| cell.parse().unwrap())
                    .collect();
                (cells[0] as usize - 1, cells[1] as usize - 1, cells[2])
            });
        let cut = max_cut(&graph::<f64>(lines.next().unwrap().0 + 1, lines)).unwrap();
        println!(
            "{name}: {} {} {} rank {} {}",
            cut.cut,
            cut.relaxation,
            cut.upper_bound,
            cut.embedding.columns(),
            cut.report
        );
        assert_closed(&cut, 1e-5);
        assert!((cut.relaxation - optimum).abs() <= 5e-5);
    }
}
