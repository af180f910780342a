"""How our own time changes with threads, and time and memory with the size of the problem."""

import re
import shutil
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import jobs
from jobs import Instance
from report import figure, table
from sides import run_worker

Make = Callable[[np.random.Generator], Instance]


def side_by_side(program: Path, instance: Instance) -> float:
    """The time of two separate solves at once, which shows what a second core is worth here."""
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(run_worker, program, "default", instance) for _ in range(2)]
    return max(run.result().seconds for run in runs)


def threads(programs: Path, rounds: int) -> tuple[str, bool]:
    """The table, and whether the bits were the same on one thread, on two, and without rayon."""
    cases: dict[str, Make] = {
        "mean, 10 of 4×4": partial(jobs.mean, count=10, n=4),
        "mean, 100 of 10×10": partial(jobs.mean, count=100, n=10),
        "mean, 1000 of 32×32": partial(jobs.mean, count=1000, n=32),
        "mean, 100 of 100×100": partial(jobs.mean, count=100, n=100),
        "jointdiag, 128 of 12×12": partial(jobs.jointdiag, count=128),
        "jointdiag, 500 of 64×64": partial(jobs.jointdiag, count=500, n=64, p=16),
    }
    settings = [("tuned", 1), ("rayon", 1), ("rayon", 2)]
    rows, is_same = [], True
    for name, make in cases.items():
        instance = make(np.random.default_rng(0))
        runs, pairs = [], []
        for _ in range(2 * rounds):
            runs.append(
                [run_worker(programs / f"jobs-{b}", "default", instance, n) for b, n in settings]
            )
            pairs.append(side_by_side(programs / "jobs-tuned", instance))
        least = np.min([[outcome.seconds for outcome in run] for run in runs], axis=0)
        same = len({outcome.answer.tobytes() for run in runs for outcome in run}) == 1
        is_same &= same and instance.accepts(runs[0][0].answer)
        times = [figure(1e3 * seconds) for seconds in least]
        gains = [f"{least[0] / seconds:.2f}×" for seconds in (least[2], min(pairs) / 2)]
        rows.append([name, *times, *gains, "yes" if same else "NO"])
    header = ["Job", "Without rayon", "1 thread", "2 threads", "Gain", "Two processes", "Same bits"]
    return table("Threads: milliseconds a solve", header, rows), is_same


def graph(kind: str, source: np.random.Generator, vertices: int, columns: int) -> Instance:
    """A random graph with five edges to a vertex, as rows of two ends and a weight."""
    ends = source.integers(vertices, size=(5 * vertices, 2))
    edges = np.column_stack([ends, np.ones(len(ends))])
    start = source.standard_normal((vertices, columns))
    if kind == "maxcut":
        return Instance(kind, edges, start / np.linalg.norm(start, axis=1, keepdims=True), 0)
    return Instance(kind, edges, np.linalg.qr(start)[0], 0)


def diagonal(source: np.random.Generator, n: int) -> Instance:
    return Instance("diagonal", source.uniform(size=n), jobs.orthonormal(source, n, 1), 0)


def instructions(programs: Path, instance: Instance) -> float:
    """Those of an iteration, which no cache affects. Valgrind is slow to emulate wide vectors."""
    with TemporaryDirectory() as name:
        log = Path(name) / "log"
        options = ["--cache-sim=no", f"--cachegrind-out-file={name}/counts", f"--log-file={log}"]
        valgrind = ["valgrind", "--tool=cachegrind", *options]
        outcome = run_worker(programs / "jobs-portable", "default", instance, under=valgrind)
        (count,) = re.findall(r"I\s+refs:\s+([\d,]+)", log.read_text())
    return int(count.replace(",", "")) / outcome.iterations


def growth(programs: Path) -> str:
    """Each case is linear in its size. A tolerance of 0 asks the worker for 30 iterations."""
    source = np.random.default_rng(0)
    cases: list[tuple[str, int, Callable[[int], Instance]]] = [
        ("mean, matrices of 32×32", 200, partial(jobs.mean, source, n=32)),
        ("jointdiag, matrices of 100×100", 100, partial(jobs.jointdiag, source, n=100)),
        ("subspace of 5, sparse rows", 20_000, lambda n: graph("subspace", source, n, 5)),
        ("maxcut at rank 10, edges", 100_000, lambda m: graph("maxcut", source, m // 5, 10)),
        ("L-BFGS on the sphere, dimensions", 100_000, partial(diagonal, source)),
    ]
    rows = []
    for name, size, make in cases:
        instances = [make(size), make(10 * size)]
        instances = [i if i.kind == "mean" else replace(i, tolerance=0) for i in instances]
        outcomes = [run_worker(programs / "jobs-tuned", "default", i) for i in instances]
        times = [1e3 * outcome.seconds / outcome.iterations for outcome in outcomes]
        peaks = [outcome.peak_bytes / 1e6 for outcome in outcomes]
        cells = [f"{figure(a)} → {figure(b)} ({b / a:.1f}×)" for a, b in (times, peaks)]
        if shutil.which("valgrind"):
            small, large = (instructions(programs, instance) for instance in instances)
            cells.append(f"{large / small:.1f}×")
        else:
            cells.append("needs valgrind")
        rows.append([name, f"{size:,} → {10 * size:,}", *cells])
    header = ["Job", "Size", "Milliseconds an iteration", "Peak MB", "Instructions"]
    return table("Growth", header, rows)
