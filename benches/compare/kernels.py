"""The linear algebra against faer, nalgebra and NumPy."""

import csv
import subprocess
import timeit
from pathlib import Path

import numpy as np

from report import figure, margin, table

Times = dict[tuple[str, str], dict[str, float]]

SCALARS = {
    "float32": "`f32`",
    "float64": "`f64`",
    "complex64": "`Complex<f32>`",
    "complex128": "`Complex<f64>`",
}


def measure(program: Path) -> Times:
    run = subprocess.run([program], stdout=subprocess.PIPE, text=True, check=True)
    times: Times = {}
    for row in csv.DictReader(run.stdout.splitlines()):
        times.setdefault((row["routine"], row["shape"]), {})[row["side"]] = float(row["seconds"])
    return times


def numpy_product(n: int, scalar: str) -> float:
    a, b, c = np.random.default_rng(0).standard_normal((3, n, n)).astype(scalar)
    return min(timeit.repeat(lambda: np.matmul(a, b, out=c), number=25, repeat=25)) / 25


def compare(programs: Path) -> str:
    tuned = measure(programs / "kernels-tuned")
    numpy = {scalar: numpy_product(100, scalar) for scalar in SCALARS}
    others = [measure(programs / f"kernels-{build}") for build in ("avx2", "portable")]
    rows, scalar_rows = [], []
    for (routine, shape), times in tuned.items():
        ours = times["tangentia"]
        own = [figure(1e6 * other[routine, shape]["tangentia"]) for other in others]
        if routine in SCALARS:
            cells = [figure(1e6 * seconds) for seconds in (ours, numpy[routine])]
            scalar_rows.append([SCALARS[routine], *cells, *own])
            continue
        faer, nalgebra = times["faer"], times["nalgebra"]
        is_small = int(shape.split("x")[0]) <= 32
        speed = margin(min(faer, nalgebra) / ours, 1) if is_small else margin(faer / ours, 0.8)
        cells = [figure(1e6 * seconds) for seconds in (ours, faer, nalgebra)]
        rows.append([routine, shape, *cells, speed, *own])
    header = ["Routine", "Shape", "Tangentia", "faer", "nalgebra", "Margin", "AVX2", "No simd"]
    scalar_header = ["Type", "Tangentia", "NumPy", "AVX2", "No simd"]
    tables = [
        table("Microseconds a call", header, rows),
        table("Microseconds a 100×100 product", scalar_header, scalar_rows),
    ]
    return "\n".join(tables)
