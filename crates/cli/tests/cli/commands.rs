//! What each command computes, under each flag.

use std::f64::consts::{E, PI};

use num_complex::Complex64;
use tangentia_geometry::{Seeded, gaussian_matrix};
use tangentia_linalg::{Matrix, Qr};

use crate::support::{
    Folder, MEAN, PAIR, WINE, cycle, from_csv, number, numbers, point, run_on, to_csv, whitened_log,
};

const SOLVERS: [&str; 7] = [
    "steepest-descent",
    "conjugate-gradient",
    "bfgs",
    "lbfgs",
    "memoryless-broyden",
    "barzilai-borwein",
    "trust-region",
];

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

/// The matrices B D Bᵀ for three diagonal matrices D.
fn congruent_to_diagonal(basis: &Matrix<f64>) -> [Matrix<f64>; 3] {
    [[3.0, 2.0, 1.0], [1.0, -2.0, 4.0], [0.0, 5.0, 1.0]]
        .map(|d| &Matrix::from_fn(3, 3, |i, j| basis[(i, j)] * d[j]) * basis.transpose())
}

/// The matrix of order n with 2 on its diagonal and −1 beside it has the eigenvalues 2 − 2
/// cos(kπ/(n + 1)).
fn second_difference(order: usize) -> Matrix<f64> {
    Matrix::from_fn(order, order, |i, j| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)])
}

#[test]
fn the_mean_of_commuting_matrices_is_their_geometric_mean() {
    run_on(format!("{},0\n0,1\n1,0\n0,1\n", E * E), "mean in").gives([[E, 0.0], [0.0, 1.0]]);
    run_on("2\n4\n27\n", "mean in").gives([[6.0]]);
}

#[test]
fn every_solver_finds_a_mean_of_the_wine_sample_that_solves_karchers_equation() {
    let stack: Matrix<f64> = from_csv(WINE);
    for solver in SOLVERS {
        let report = run_on(WINE, &format!("mean in --json --solver {solver}"))
            .converged()
            .report();
        assert!(
            number(&report, "gradient_norm") <= 1e-10 && number(&report, "distance_bound") <= 1e-9,
            "{report}"
        );
        let mut sum = Matrix::zeros(13, 13);
        for k in 0..3 {
            sum += &whitened_log(
                &point(&report),
                &Matrix::from_fn(13, 13, |i, j| stack[(13 * k + i, j)]),
            );
        }
        assert!(sum.norm() <= 1e-9, "{solver}: {}", sum.norm());
    }
}

#[test]
fn a_singular_covariance_is_refused_until_it_is_shrunk() {
    let singular = format!("{PAIR}\n1,1\n1,1\n");
    run_on(singular, "mean in").refused(&["in: line 6: ", "matrix 3", "--shrink"]);
    run_on("1,3\n3,9\n", "mean in --shrink 0.2").gives([[1.8, 2.4], [2.4, 8.2]]);
}

#[test]
fn an_indefinite_or_asymmetric_matrix_is_named_with_its_place() {
    run_on(format!("{PAIR}1,2\n2,1\n"), "mean in").refused(&[
        "in: line 5: ",
        "matrix 3",
        "not positive definite",
    ]);
    for command in ["mean in", "jointdiag in --columns 1"] {
        let run = run_on(",a,b\na,2,1\nb,1,2\na,2,1\nb,0,2\n", command);
        run.refused(&["in: line 5, column 2: ", "matrix 2", "(2, 1)", "symmetric"]);
    }
}

#[test]
fn a_zero_weight_leaves_its_matrix_out_and_bad_weights_are_refused() {
    let run = |weights| {
        Folder::new()
            .with("in", format!("{PAIR}7,0\n0,1\n"))
            .with("w", weights)
            .run("mean in --weights w")
    };
    run("5 5 0").gives(MEAN);
    run("1 -1 1").refused(&["w: ", "weight 2"]);
    run("0 0 0").refused(&["w: ", "zero"]);
}

#[test]
fn every_solver_recovers_an_orthogonal_joint_diagonaliser() {
    let basis = Qr::new(&gaussian_matrix::<f64>(3, 3, &mut Seeded::new(1)))
        .unwrap()
        .q();
    let file = congruent_to_diagonal(&basis)
        .map(|matrix| to_csv(&matrix))
        .join("\n");
    for solver in SOLVERS {
        let report = run_on(
            &file,
            &format!("jointdiag in --columns 3 --json --solver {solver}"),
        )
        .converged()
        .report();
        // The columns agree up to order and sign.
        let cosines = basis.transpose() * &point(&report);
        assert_near(
            cosines.into_vec().iter().map(|cosine| cosine.powi(4)).sum(),
            3.0,
            1e-9,
        );
    }
}

#[test]
fn the_oblique_diagonaliser_undoes_a_mixing_that_is_not_orthogonal() {
    let matrices = congruent_to_diagonal(&Matrix::from_rows(&[
        [1.0, 0.5, 0.0],
        [0.0, 1.0, 0.3],
        [0.2, 0.0, 1.0],
    ]));
    let file: String = matrices.iter().map(to_csv).collect();
    let found = point(
        &run_on(file, "jointdiag in --columns 3 --oblique --json")
            .converged()
            .report(),
    );
    let gram = found.transpose() * &found;
    for matrix in &matrices {
        let diagonal = found.transpose() * &(matrix * &found);
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            assert_near(gram[(i, i)], 1.0, 1e-14);
            assert_near(diagonal[(i, j)], 0.0, 1e-6);
        }
    }
}

#[test]
fn hermitian_matrices_have_a_complex_joint_diagonaliser() {
    // Both have the eigenvectors (1, ±i)/√2, and no real ones.
    let file = "2,1j\n-1j,2\n1,-3j\n3j,1\n";
    let stack: Matrix<Complex64> = from_csv(file);
    for flag in ["", "--oblique"] {
        let run = run_on(file, &format!("jointdiag in --columns 2 {flag}"));
        let found: Matrix<Complex64> = from_csv(&run.converged().stdout);
        assert_near(found.norm(), 2f64.sqrt(), 1e-14);
        for first in [0, 2] {
            let form = found.adjoint() * (stack.block(first, 0, 2, 2) * &found);
            assert_near(form[(0, 1)].norm_sqr(), 0.0, 1e-12);
        }
    }
    run_on("2,1j\n1j,2\n", "jointdiag in --columns 1").refused(&["line 2, column 1", "Hermitian"]);
}

/// Huang, Absil and Gallivan (2016), section 5.2: Cᵢ = Rᵢ + Rᵢᵀ with Rᵢ standard normal, from a
/// random start.
#[test]
fn bfgs_averages_at_most_70_cost_evaluations_on_the_papers_instances() {
    let (order, columns, count, runs) = (12, 8, 128, 40);
    let mut evaluations = 0.0;
    for seed in 0..runs {
        let mut source = Seeded::new(seed);
        let mut file = String::new();
        for _ in 0..count {
            let noise = gaussian_matrix::<f64>(order, order, &mut source);
            let entry = |i, j| noise[(i, j)] + noise[(j, i)];
            file += &to_csv(&Matrix::from_fn(order, order, entry));
        }
        let start = Qr::new(&gaussian_matrix::<f64>(order, columns, &mut source))
            .unwrap()
            .q();
        let folder = Folder::new().with("in", file).with("start", to_csv(&start));
        let run = folder
            .run("jointdiag in --columns 8 --start start --solver bfgs --tolerance 1e-6 --json");
        evaluations += number(&run.converged().report(), "cost_evaluations");
    }
    let average = evaluations / runs as f64;
    println!("{average} cost evaluations on average");
    assert!(average <= 70.0, "{average}");
}

#[test]
fn every_solver_finds_the_extreme_eigenpairs_of_the_second_difference() {
    let matrix = second_difference(9);
    for solver in SOLVERS {
        for (flag, indices) in [("", [9.0, 8.0]), ("--smallest", [1.0, 2.0])] {
            let run = run_on(
                to_csv(&matrix),
                &format!("subspace in --count 2 --json --solver {solver} {flag}"),
            );
            let report = run.converged().report();
            let (values, vectors) = (numbers(&report["eigenvalues"]), point(&report));
            for (value, k) in values.iter().zip(indices) {
                assert_near(*value, 2.0 - 2.0 * (k * PI / 10.0).cos(), 1e-12);
            }
            let scaled = Matrix::from_fn(9, 2, |i, j| vectors[(i, j)] * values[j]);
            assert_near((&(&matrix * &vectors) - &scaled).norm(), 0.0, 1e-6);
            assert_near(vectors.norm(), 2f64.sqrt(), 1e-14);
        }
    }
}

/// Delorme and Poljak (1993): the relaxation of an odd cycle is n (1 + cos(π/n)) / 2.
#[test]
fn every_solver_cuts_an_odd_cycle_and_certifies_its_relaxation() {
    let relaxation = 3.5 * (1.0 + (PI / 7.0).cos());
    for solver in SOLVERS {
        let report = run_on(cycle(7), &format!("maxcut in --json --solver {solver}"))
            .converged()
            .report();
        let sides = numbers(&report["point"]);
        assert!(sides.iter().all(|side| side.abs() == 1.0));
        assert_eq!(
            (0..7).filter(|&k| sides[k] != sides[(k + 1) % 7]).count(),
            6
        );
        assert_eq!(
            (number(&report, "cut"), &report["certified"]),
            (6.0, &true.into())
        );
        assert_near(number(&report, "relaxation"), relaxation, 1e-7);
        assert!(
            (relaxation..relaxation * 1.0001).contains(&number(&report, "upper_bound")),
            "{report}"
        );
    }
}

#[test]
fn the_bound_holds_at_a_rank_that_is_too_low_for_the_relaxation() {
    // The relaxation of the complete graph on n vertices is n²/4, and at rank 1 it is a cut.
    let complete = to_csv(&Matrix::from_fn(5, 5, |i, j| f64::from(i != j)));
    let report = run_on(complete, "maxcut in --json --rank 1").report();
    assert_eq!(report["rank"], 1);
    assert!(
        number(&report, "relaxation") <= 6.0 && number(&report, "upper_bound") >= 6.25,
        "{report}"
    );
}

#[test]
fn a_spent_budget_is_status_1_with_the_best_point_written() {
    let folder = Folder::new().with("wine", WINE).with("cycle", cycle(31));
    for (job, rows) in [
        ("mean wine", 13),
        ("jointdiag wine --columns 2", 13),
        ("subspace cycle --count 2", 31),
        ("maxcut cycle", 31),
    ] {
        let run = folder.run(&format!(
            "{job} --max-iterations 1 --json --output best.csv"
        ));
        let report = run.report();
        assert_eq!(
            (run.status, &report["converged"]),
            (Some(1), &false.into()),
            "{job}"
        );
        assert_eq!(
            (&report["status"], &report["iterations"]),
            (&"iteration-limit".into(), &1.into()),
            "{job}"
        );
        assert_eq!(from_csv::<f64>(&folder.text("best.csv")).rows(), rows);
    }
}

#[test]
fn the_tolerance_is_absolute_for_the_mean_and_otherwise_relative() {
    let folder = Folder::new().with("in", WINE);
    for (job, is_relative) in [("mean in", false), ("jointdiag in --columns 2", true)] {
        folder
            .run(&format!(
                "{job} --solver lbfgs --tolerance 1e-3 --trace trace.csv"
            ))
            .converged();
        let trace: Matrix<f64> = from_csv(folder.text("trace.csv").split_once('\n').unwrap().1);
        let (last, goal) = (
            trace.rows() - 1,
            if is_relative {
                1e-3 * trace[(0, 2)]
            } else {
                1e-3
            },
        );
        assert!(
            trace[(last, 2)] <= goal && trace[(last - 1, 2)] > goal,
            "{job}: {trace}"
        );
    }
    assert_eq!(
        folder
            .run("mean in --tolerance 0 --json")
            .converged()
            .report()["status"],
        "rounding-level"
    );
}

#[test]
fn a_run_restarted_from_its_own_output_converges_at_once() {
    let folder = Folder::new()
        .with("wine", WINE)
        .with("matrix", to_csv(&second_difference(9)));
    for job in [
        "mean wine",
        "jointdiag wine --columns 1",
        "subspace matrix --count 2",
    ] {
        for file in ["x.npy", "x.csv"] {
            folder
                .run(&format!("{job} --tolerance 0 --output {file}"))
                .converged();
            let report = folder
                .run(&format!("{job} --start {file} --output {file} --json"))
                .converged()
                .report();
            assert_eq!(report["iterations"], 0, "{job}");
        }
    }
}

#[test]
fn a_cut_starts_from_one_unit_row_to_a_vertex() {
    let folder = Folder::new()
        .with("in", cycle(4))
        .with("s", "0.6,0.8\n-0.6,-0.8\n".repeat(2));
    let report = folder
        .run("maxcut in --start s --json")
        .converged()
        .report();
    assert_eq!(
        ["iterations", "rank", "cut"].map(|field| number(&report, field)),
        [0.0, 2.0, 4.0]
    );
}

#[test]
fn a_start_of_the_wrong_shape_or_off_the_manifold_is_refused() {
    let run = |start, job: &str| {
        Folder::new()
            .with("in", WINE)
            .with("s", start)
            .run(&format!("{job} --start s"))
    };
    run(PAIR.to_owned(), "mean in")
        .refused(&["s: found 4 rows and 2 columns", "13 rows and 13 columns"]);
    run("2\n".repeat(13), "jointdiag in --columns 1").refused(&["s: ", "off the manifold"]);
    run(to_csv(&-second_difference(13)), "mean in").refused(&["s: ", "positive definite"]);
    Folder::new()
        .with("in", cycle(3))
        .with("s", "0.5,0.5,0.5,0.5\n".repeat(3))
        .run("maxcut in --start s")
        .refused(&["s: the number of columns is 4", "at most 3"]);
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_run_or_the_threads() {
    let folder = Folder::new()
        .with("wine", WINE.repeat(400))
        .with("cycle", cycle(30));
    let result = |line: &str| folder.run(line).converged().stdout.clone();
    assert_eq!(
        result("subspace cycle --count 2"),
        result("subspace cycle --count 2")
    );
    assert_ne!(
        result("subspace cycle --count 2 --seed 1"),
        result("subspace cycle --count 2 --seed 2")
    );
    assert_eq!(
        result("mean wine --threads 1"),
        result("mean wine --threads 3")
    );
}
