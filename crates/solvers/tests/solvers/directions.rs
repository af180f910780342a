//! In a linear space each direction is that of the textbook formula, computed here with matrices.

use tangentia_geometry::Euclidean;
use tangentia_linalg::Matrix;
use tangentia_linesearch::Wolfe;
use tangentia_solvers::*;

use crate::costs::{ladder, quadratic, quartic, rosenbrock, scaled};
use crate::support::{Cost, M, column, flat, path, solve};

const N: usize = 6;

/// A step: the gradient and the direction where it began, and its secant pair.
struct Step {
    g: M,
    d: M,
    s: M,
    y: M,
}

fn steps(
    solver: &impl Solver<Euclidean<f64>>,
    cost: Cost<'_, Euclidean<f64>>,
    start: &[f64],
) -> Vec<Step> {
    let path = path(solver, &flat(start.len()), cost, &column(start));
    let gradient = |x: &M| {
        let mut gradient = x.clone();
        cost(x, &mut gradient);
        gradient
    };
    let step = |pair: &[(M, Record)]| {
        let (g, s) = (gradient(&pair[0].0), &pair[1].0 - &pair[0].0);
        let (d, y) = ((1.0 / pair[1].1.step_size) * &s, &gradient(&pair[1].0) - &g);
        Step { g, d, s, y }
    };
    path.windows(2).take(10).map(step).collect()
}

/// Holds each direction against what `expected` makes of the earlier steps and the gradient.
fn follows(solver: &impl Solver<Euclidean<f64>>, factor: f64, expected: impl Fn(&[Step], &M) -> M) {
    let steps = steps(
        solver,
        &scaled(quartic(N), factor),
        &[2.0, -1.0, 0.5, 3.0, -2.0, 1.0],
    );
    assert_eq!(steps.len(), 10);
    for (k, step) in steps.iter().enumerate().skip(1) {
        let error = (&step.d - &expected(&steps[..k], &step.g)).norm() / step.d.norm();
        assert!(error < 1e-8, "step {k} is off by {error:e}");
    }
}

fn outer(u: &M, v: &M) -> M {
    u * v.transpose()
}

/// Sakai and Iiduka (2023), equation (12).
fn updated(h: &M, s: &M, y: &M, phi: f64, tau: f64) -> M {
    let hy = h * y;
    let (sy, yhy) = (s.dot(y), y.dot(&hy));
    let w = &((1.0 / sy) * s) - &((1.0 / yhy) * &hy);
    let mut h = h.clone();
    h.add_scaled(-1.0 / yhy, &outer(&hy, &hy));
    h.add_scaled(1.0 / (tau * sy), &outer(s, s));
    h.add_scaled(phi * yhy, &outer(&w, &w));
    h
}

fn secant_identity(step: &Step) -> M {
    step.s.dot(&step.y) / step.y.dot(&step.y) * M::identity(N, N)
}

#[test]
fn dense_directions_are_those_of_the_spectral_scaling_broyden_family() {
    for (phi, tau) in [(1.0, 1.0), (0.0, 1.0), (0.3, 0.7), (1.5, 2.0)] {
        let solver = Bfgs::new()
            .member(Broyden::Constant(phi))
            .spectral_scaling(SpectralScaling::Constant(tau));
        follows(&solver, 1.0, |past, g| {
            let first = (1.0 / tau) * secant_identity(&past[0]);
            let h = past
                .iter()
                .fold(first, |h, p| updated(&h, &p.s, &p.y, phi, tau));
            -1.0 * (&h * g)
        });
    }
}

#[test]
fn limited_memory_directions_are_those_of_bfgs_on_the_latest_pairs() {
    for memory in [1, 3, 20] {
        follows(&Lbfgs::new().memory(memory), 1.0, |past, g| {
            let first = secant_identity(past.last().unwrap());
            let kept = past[past.len().saturating_sub(memory)..].iter();
            -1.0 * (&kept.fold(first, |h, p| updated(&h, &p.s, &p.y, 1.0, 1.0)) * g)
        });
    }
}

/// Equation (21) is −Hg with its term along z multiplied by ξ. The factors on the cost bring each
/// bound on γ and τ, and each safeguard, into play.
#[test]
fn memoryless_directions_are_those_of_sakai_and_iiduka() {
    let safeguards = [Safeguard::LiFukushima(0.1), Safeguard::Powell(0.1)];
    for i in 0..16 {
        let (safeguard, xi, factor) = (
            safeguards[i % 2],
            [1.0, 0.1][i / 2 % 2],
            [1.0, 0.01][i / 4 % 2],
        );
        let member = [Broyden::Bfgs, Broyden::Preconvex][i / 8];
        let solver = MemorylessBroyden::sakai_iiduka()
            .safeguard(safeguard)
            .modification(xi)
            .member(member);
        follows(&solver, factor, |past, g| {
            let Step { s, y, .. } = past.last().unwrap();
            let (ss, sy) = (s.dot(s), s.dot(y));
            let nu = 0.9 * ss / (ss - sy);
            let z = match safeguard {
                _ if sy >= 0.1 * ss => y.clone(),
                Safeguard::Powell(_) => &(nu * y) + &((1.0 - nu) * s),
                _ => y + &(((-sy / ss).max(0.0) + 0.1) * s),
            };
            let (sz, zz) = (s.dot(&z), z.dot(&z));
            let (gamma, tau, mu) = ((sz / zz).max(1.0), (zz / sz).min(1.0), ss * zz / sz / sz);
            let theta = (1.0 / (1.0 - mu)).max(-1e5);
            let preconvex = (0.1 * theta - 1.0) / (0.1 * theta * (1.0 - mu) - 1.0);
            let phi = if member == Broyden::Bfgs {
                1.0
            } else {
                preconvex
            };
            let mut d = -1.0 * (&updated(&(gamma * M::identity(N, N)), s, &z, phi, tau) * g);
            let along_z = gamma * (phi * s.dot(g) / sz + (1.0 - phi) * z.dot(g) / zz);
            d.add_scaled((xi - 1.0) * along_z, &z);
            // Outside Proposition 4.1 the direction may climb, and then the method restarts.
            if d.dot(g) < 0.0 { d } else { -1.0 * g }
        });
    }
}

pub const CONJUGACIES: [Conjugacy; 5] = [
    Conjugacy::FletcherReeves,
    Conjugacy::DaiYuan,
    Conjugacy::PolakRibiere,
    Conjugacy::HestenesStiefel,
    Conjugacy::HagerZhang,
];

#[test]
fn conjugate_directions_have_the_published_beta() {
    for conjugacy in CONJUGACIES {
        let search = Wolfe::strong().constants(1e-4, 0.1);
        let solver = ConjugateGradient::sakai_iiduka(conjugacy).line_search(search);
        follows(&solver, 1.0, |past, g| {
            let Step { g: old, d, y, .. } = past.last().unwrap();
            let (dy, gy) = (d.dot(y), g.dot(y));
            let beta = match conjugacy {
                Conjugacy::FletcherReeves => g.dot(g) / old.dot(old),
                Conjugacy::DaiYuan => g.dot(g) / dy,
                Conjugacy::PolakRibiere => (gy / old.dot(old)).max(0.0),
                Conjugacy::HestenesStiefel => (gy / dy).max(0.0),
                _ => (gy / dy - 2.0 * y.dot(y) * g.dot(d) / dy / dy)
                    .max(-1.0 / (d.norm() * old.norm().min(0.01))),
            };
            &(beta * d) - g
        });
    }
}

#[test]
fn conjugate_gradients_with_exact_searches_solve_a_quadratic_in_n_steps() {
    for conjugacy in CONJUGACIES {
        let search = Wolfe::strong().constants(1e-10, 1e-10);
        let solver = ConjugateGradient::new()
            .conjugacy(conjugacy)
            .line_search(search);
        let solution = solve(
            &solver,
            &flat(N),
            &quadratic(ladder(N)),
            &Matrix::zeros(N, 1),
        );
        assert!(
            solution.is_converged() && solution.iterations == N,
            "{solution}"
        );
    }
}

#[test]
fn conjugate_gradients_restart_when_asked() {
    let solver = ConjugateGradient::new().conjugacy(Conjugacy::DaiYuan);
    let dai_yuan = |past: &[Step], g: &M, restarts: bool| {
        let Step { d, y, .. } = past.last().unwrap();
        &(if restarts { 0.0 } else { g.dot(g) / d.dot(y) } * d) - g
    };
    follows(&solver.clone().restart_every(3), 1.0, |past, g| {
        dai_yuan(past, g, past.len() % 3 == 0)
    });
    follows(&solver.restart_on_overlap(0.2), 1.0, |past, g| {
        dai_yuan(
            past,
            g,
            g.dot(&past.last().unwrap().g).abs() >= 0.2 * g.dot(g),
        )
    });
}

#[test]
fn barzilai_borwein_steps_have_the_published_lengths() {
    for length in [StepRule::Long, StepRule::Short, StepRule::Alternating] {
        follows(&BarzilaiBorwein::new().step_rule(length), 1.0, |past, g| {
            let Step { s, y, .. } = past.last().unwrap();
            let is_long = length == StepRule::Long
                || (length == StepRule::Alternating && past.len() % 2 == 1);
            -if is_long {
                s.dot(s) / s.dot(y)
            } else {
                s.dot(y) / y.dot(y)
            } * g
        });
    }
}

/// With this threshold every pair is skipped, so the matrix is what a skip leaves.
#[test]
fn a_skipped_update_keeps_the_matrix_or_resets_it() {
    let solver = Bfgs::new()
        .initial_hessian(9.0 * ladder::<f64>(N))
        .safeguard(Safeguard::Cautious(1e30));
    let inverse = tangentia_linalg::Cholesky::new(&(9.0 * ladder::<f64>(N)))
        .unwrap()
        .inverse()
        .unwrap();
    follows(&solver, 1.0, |_, g| -1.0 * (&inverse * g));
    follows(&solver.reset_on_skip(), 1.0, |_, g| -1.0 * g);
}

/// A loose search lets the formula of Polak and Ribière climb.
#[test]
fn a_direction_that_climbs_gives_way_to_the_gradient() {
    let solver = ConjugateGradient::new()
        .conjugacy(Conjugacy::PolakRibiere)
        .line_search(Wolfe::weak());
    let (steps, mut restarts) = (steps(&solver, &rosenbrock(), &[-1.2, 1.0]), 0);
    for pair in steps.windows(2) {
        let (last, Step { g, d, .. }) = (&pair[0], &pair[1]);
        let beta = g.dot(&last.y) / last.g.dot(&last.g);
        if beta > 0.0 && beta * last.d.dot(g) >= g.dot(g) {
            assert!((d + g).norm() < 1e-9 * g.norm());
            restarts += 1;
        }
    }
    assert!(restarts > 0);
}
