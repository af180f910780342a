"""Whole jobs, from the data to a checked answer, against the peers."""

import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from jobs import Job
from report import figure, margin, plot, table
from sides import Contender, cartan, python_peers, run_worker

BUILDS = {"tuned": "Tangentia", "avx2": "Tangentia, AVX2", "portable": "Tangentia, no simd"}
PEERS = ["Pymanopt", "pyRiemann", "cartan-optim"]


@dataclass(frozen=True, order=True)
class Score:
    """A solver's result on a job. In its order, failures count before time."""

    failures: int
    seconds: float
    solver: str


def race(job: Job, programs: Path, rounds: int) -> dict[str, Score]:
    """Each library's best solver. All take turns on each instance, and keep their least times."""
    instances = [job.make(np.random.default_rng(seed)) for seed in range(job.instances)]
    contenders = [
        Contender(name, "default", partial(run_worker, programs / f"jobs-{build}", "default"))
        for build, name in BUILDS.items()
    ]
    contenders += python_peers(instances[0].kind) + cartan(programs / "cartan", instances[0])
    seconds = np.full((len(contenders), len(instances)), np.inf)
    failed = np.zeros(seconds.shape, dtype=bool)
    for turn in range(rounds):
        for column, instance in enumerate(instances):
            for row, contender in enumerate(contenders):
                outcome = contender.run(instance)
                seconds[row, column] = min(seconds[row, column], outcome.seconds)
                if turn == 0:
                    failed[row, column] = not instance.accepts(outcome.answer)
    best: dict[str, Score] = {}
    for contender, times, failures in zip(contenders, seconds, failed, strict=True):
        score = Score(int(failures.sum()), float(times.mean()), contender.solver)
        print(f"{job.name}, {contender.library}: {score}", file=sys.stderr)
        # A solver that is faster but sometimes stops short still sets the time to beat.
        known = best.get(contender.library, score)
        is_usable = 2 * score.failures <= job.instances and 2 * known.failures <= job.instances
        best[contender.library] = min(
            known, score, key=(lambda s: s.seconds) if is_usable else None
        )
    return best


def cell(score: Score | None, job: Job) -> str:
    if score is None:
        return ""
    notes = [] if score.solver in ("default", "gradient", "frechet") else [score.solver]
    notes += [f"{score.failures} of {job.instances} failed"] if score.failures else []
    return figure(1e3 * score.seconds) + (f" ({'; '.join(notes)})" if notes else "")


def compare(jobs: list[Job], programs: Path, rounds: int, picture: Path) -> tuple[str, bool]:
    """The tables, and whether all our answers were right."""
    scores = {job.name: race(job, programs, rounds) for job in jobs}
    ours, *others = BUILDS.values()
    peer_rows, build_rows = [], []
    for job in jobs:
        score = scores[job.name]
        ratio = score[job.peer].seconds / score[ours].seconds
        cells = [cell(score.get(library), job) for library in [ours, *PEERS]]
        peer_rows.append(
            [job.name, *cells, margin(ratio, job.target), f"{job.target:g}× {job.peer}"]
        )
        slowdowns = [(score[name], score[name].seconds / score[ours].seconds) for name in others]
        build_rows.append([job.name, *(f"{cell(s, job)} ({ratio:.1f}×)" for s, ratio in slowdowns)])
    plot(
        picture, {name: {k: s.seconds for k, s in score.items()} for name, score in scores.items()}
    )
    tables = [
        table("Milliseconds a solve", ["Job", ours, *PEERS, "Margin", "Target"], peer_rows),
        table("Other builds: milliseconds, and against the default", ["Job", *others], build_rows),
    ]
    is_right = all(
        score[name].failures == 0 for score in scores.values() for name in BUILDS.values()
    )
    return "\n".join(tables), is_right
