"""Markdown tables and the plot."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def figure(number: float) -> str:
    """Three significant digits, without an exponent."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:.0f}" if rounded >= 100 else f"{rounded:g}"


def margin(ratio: float, target: float) -> str:
    return f"{figure(ratio)}×" + ("" if ratio >= target else " (missed)")


def plot(path: Path, times: dict[str, dict[str, float]]) -> None:
    """Each library's time on each job, as a multiple of the first library's."""
    libraries = list(dict.fromkeys(library for job in times.values() for library in job))
    chart = Figure(figsize=(8, 0.45 * len(times) + 1.5), layout="constrained")
    axes = chart.subplots()
    for library, marker in zip(libraries, "o^vsDP*X", strict=False):
        points = [
            (job[library] / job[libraries[0]], row)
            for row, job in enumerate(times.values())
            if library in job
        ]
        axes.plot(*zip(*points, strict=True), marker, label=library)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.set_xlabel(f"Time, as a multiple of {libraries[0]}'s")
    axes.set_yticks(range(len(times)), list(times))
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    chart.legend(loc="outside upper center", ncols=3, frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "tangentia"}):
        chart.savefig(path, metadata={"Date": None, "Creator": None, "Type": None, "Format": None})
