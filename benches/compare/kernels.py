"""The linear algebra against faer, nalgebra and NumPy."""

import csv
import subprocess
import timeit
from pathlib import Path

import numpy as np

from report import figure, margin, table

Times = dict[tuple[str, str], dict[str, float]]


def measure(program: Path, *routines: str) -> Times:
    run = subprocess.run([program, *routines], stdout=subprocess.PIPE, text=True, check=True)
    times: Times = {}
    for row in csv.DictReader(run.stdout.splitlines()):
        times.setdefault((row["routine"], row["shape"]), {})[row["side"]] = float(row["seconds"])
    return times


def numpy_product(n: int) -> float:
    a, b, c = np.random.default_rng(0).standard_normal((3, n, n))
    return min(timeit.repeat(lambda: np.matmul(a, b, out=c), number=25, repeat=25)) / 25


def compare(programs: Path) -> str:
    tuned = measure(programs / "kernels-tuned")
    numpy = numpy_product(100)
    others = [measure(programs / f"kernels-{build}") for build in ("avx2", "portable")]
    rows = []
    for (routine, shape), times in tuned.items():
        ours, faer, nalgebra = times["tangentia"], times["faer"], times["nalgebra"]
        is_small = int(shape.split("x")[0]) <= 32
        speed = margin(min(faer, nalgebra) / ours, 1) if is_small else margin(faer / ours, 0.8)
        own = [other[routine, shape]["tangentia"] for other in others]
        first, *rest = [figure(1e6 * seconds) for seconds in [ours, faer, nalgebra, *own]]
        rows.append([routine, shape, first, *rest[:2], speed, *rest[2:]])
    header = ["Routine", "Shape", "Tangentia", "faer", "nalgebra", "Margin", "AVX2", "No simd"]
    ours = tuned["product", "100x100"]["tangentia"]
    return table("Microseconds a call", header, rows) + (
        f"\nNumPy's 100×100 product takes {figure(1e6 * numpy)} µs, "
        f"{figure(numpy / ours)} times as long as ours.\n"
    )
