"""The measurements of `cargo xtask compare`, which builds the programs and then runs this."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from threadpoolctl import threadpool_info, threadpool_limits

import jobs
import kernels
import scaling
import whole_jobs


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path, help="holds the programs, and takes the results")
    parser.add_argument("parts", nargs="+")
    parser.add_argument("--stack", type=Path, action="append", default=[])
    parser.add_argument("--job", default="")
    parser.add_argument("--rounds", type=int, required=True)
    arguments = parser.parse_args()
    folder, rounds = arguments.folder, arguments.rounds
    chosen = jobs.JOBS + [jobs.mean_from_file(path) for path in arguments.stack]
    chosen = [job for job in chosen if arguments.job in job.name]
    if not chosen:
        parser.error(f"no job has {arguments.job} in its name")

    threadpool_limits(1)
    pools = [pool for pool in threadpool_info() if pool["user_api"] == "blas"]
    names = {f"{p['internal_api']} {p['version']}, kernel {p.get('architecture')}" for p in pools}
    print(f"NumPy and SciPy run on one thread of: {'; '.join(sorted(names))}.\n")
    parts: dict[str, Callable[[], tuple[str, bool]]] = {
        "jobs": lambda: whole_jobs.compare(chosen, folder, rounds, folder / "speed.svg"),
        "kernels": lambda: (kernels.compare(folder), True),
        "threads": lambda: scaling.threads(folder, rounds),
        "growth": lambda: (scaling.growth(folder), True),
    }
    is_right = True
    for part in arguments.parts:
        text, is_part_right = parts[part]()
        print(text, flush=True)
        is_right &= is_part_right
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
