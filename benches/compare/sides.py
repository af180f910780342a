"""The libraries that take part, each with the solvers that it may use."""

import subprocess
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pymanopt
from pyriemann.geometry.mean import mean_riemann

from costs import COSTS, Cost
from jobs import Array, Instance

# A solve is repeated for at least this many seconds, and its least time counts. The workers agree.
TURN = 0.03


@dataclass(frozen=True)
class Outcome:
    answer: Array
    seconds: float
    iterations: int = 0
    peak_bytes: int = 0


@dataclass(frozen=True)
class Contender:
    library: str
    solver: str
    run: Callable[[Instance], Outcome]


def timed(solve: Callable[[Instance], Array], instance: Instance) -> Outcome:
    least, end = np.inf, time.perf_counter() + TURN
    while True:
        begin = time.perf_counter()
        answer = solve(instance)
        least = min(least, time.perf_counter() - begin)
        if time.perf_counter() >= end:
            return Outcome(answer, least)


def run_worker(
    program: Path, solver: str, instance: Instance, threads: int = 1, under: Sequence[str] = ()
) -> Outcome:
    """Hands the instance to a Rust program: see `protocol.rs` among the workers.

    `under` is a command that runs the program, such as a profiler.
    """
    rows, columns = instance.start.shape
    tolerance, first = instance.tolerance, instance.first_gradient_norm
    with TemporaryDirectory() as name:
        folder = Path(name)
        instance.data.tofile(folder / "data")
        instance.start.T.tofile(folder / "start")
        arguments = [program, instance.kind, solver, rows, columns, tolerance, first, threads, name]
        run = subprocess.run([*under, *map(str, arguments)], stdout=subprocess.PIPE, check=True)
        seconds, iterations, peak = run.stdout.split()
        answer = np.fromfile(folder / "answer").reshape(-1, rows).T
    return Outcome(answer, float(seconds), int(iterations), int(peak))


def solve_with_pymanopt(optimizer: Callable[..., Any], instance: Instance) -> Array:
    start, kind = instance.start, instance.kind
    if kind == "mean":
        manifold = pymanopt.manifolds.SymmetricPositiveDefinite(len(start))
    elif kind == "rayleigh":
        manifold, start = pymanopt.manifolds.Sphere(len(start)), start[:, 0]
    else:
        manifold = pymanopt.manifolds.Stiefel(*start.shape)

    # The latest two points: a rejected trial must not displace the iterate.
    kept: list[tuple[bytes, Cost]] = []

    def at(x: Array) -> Cost:
        key = x.tobytes()
        for known, cost in kept:
            if known == key:
                return cost
        kept[:] = [(key, COSTS[kind](instance.data, x)), *kept[:1]]
        return kept[0][1]

    wrap = pymanopt.function.numpy(manifold)
    prefix = "riemannian" if COSTS[kind].riemannian else "euclidean"
    derivatives = {
        f"{prefix}_gradient": wrap(lambda x: at(x).gradient()),
        f"{prefix}_hessian": wrap(lambda x, v: at(x).hessian(v)),
    }
    problem = pymanopt.Problem(manifold, wrap(lambda x: at(x).cost()), **derivatives)
    limits = {"max_iterations": 5000, "max_cost_evaluations": 10**6, "max_time": 20}
    solver = optimizer(min_gradient_norm=instance.tolerance, verbosity=0, **limits)
    with warnings.catch_warnings(action="ignore"):
        point = solver.run(problem, initial_point=start).point
    return np.asarray(point).reshape(instance.start.shape)


def solve_with_pyriemann(instance: Instance) -> Array:
    mean = mean_riemann(instance.data, tol=instance.tolerance, maxiter=1000, init=instance.start)
    return np.asarray(mean)


def python_peers(kind: str) -> list[Contender]:
    solvers = {"trust regions": pymanopt.optimizers.TrustRegions}
    # Its line searches judge by cost alone, which cannot reach the tolerance of the means.
    for rule in [] if kind == "mean" else ["HestenesStiefel", "PolakRibiere", "HagerZhang"]:
        solvers[f"CG, {rule}"] = partial(pymanopt.optimizers.ConjugateGradient, beta_rule=rule)
    peers = [
        Contender("Pymanopt", name, partial(timed, partial(solve_with_pymanopt, solver)))
        for name, solver in solvers.items()
    ]
    if kind == "mean":
        peers.append(Contender("pyRiemann", "gradient", partial(timed, solve_with_pyriemann)))
    return peers


def cartan(program: Path, instance: Instance) -> list[Contender]:
    """cartan-optim has no Stiefel manifold, and its sizes are fixed when it is compiled."""
    sizes = {"rayleigh": (100, 1000), "mean": (10, 32, 100)}
    if len(instance.start) not in sizes.get(instance.kind, ()):
        return []
    solvers = ["frechet"] if instance.kind == "mean" else ["conjugate-gradient", "trust-region"]
    return [Contender("cartan-optim", name, partial(run_worker, program, name)) for name in solvers]
