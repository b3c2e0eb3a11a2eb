#!/usr/bin/env python3
"""Measures `solve --free-sizes` against a table of the best sums of radii in the unit square."""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

from measuring import OVALPACK, measure, read_table, solve

TOLERANCE = 1e-9


def attempt(arguments: argparse.Namespace, count: int, record: float, seed: int) -> float:
    """By how much one run exceeds the record. Without `--keep`, it ends once that is matched."""
    instance = {"container": "unit-square", "items": [{"r": 1, "count": count}]}
    with tempfile.TemporaryDirectory() as folder:
        packing = str(Path(folder) / "packing.yaml")
        flags = ["--free-sizes", "--seed", str(seed), "-o", packing]
        flags += [] if arguments.keep else ["--target", str(record - TOLERANCE)]
        flags += ["--effort", str(arguments.effort)] if arguments.effort else []
        report, cost = solve(arguments, instance, *flags)
        excess: float = report["sum_of_sizes"] - record
        if arguments.keep and excess > TOLERANCE:
            measure([arguments.ovalpack, "polish", packing, "--free-sizes", "-o", packing, "-q"])
            shutil.copy(packing, arguments.keep / f"sum-of-radii-{count}.yaml")
    times = f"{cost.seconds:.2f} | {cost.cpu_seconds:.2f}"
    print(
        f"| {count} | {seed} | {excess:.2e} | {100 * excess / record:.4f}% | {times} |", flush=True
    )
    return excess


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="with the columns n and sum_of_radii")
    parser.add_argument("--items", type=int, nargs="+", default=range(2, 51))
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--time", type=float, default=10, help="for each run")
    parser.add_argument("--effort", type=int, help="in place of the time, on a busy machine")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--keep", type=Path, help="use all the time, and keep new records here")
    parser.add_argument("--ovalpack", default=OVALPACK)
    arguments = parser.parse_args()

    records = {int(row["n"]): float(row["sum_of_radii"]) for row in read_table(arguments.table)}
    print("| n | seed | excess | relative | seconds | CPU seconds |\n|---|---|---|---|---|---|")
    runs = [(n, seed) for n in arguments.items for seed in arguments.seeds]
    excesses = [(attempt(arguments, n, records[n], seed), records[n]) for n, seed in runs]
    matched = sum(excess >= -TOLERANCE for excess, _ in excesses)
    beaten = sum(excess > TOLERANCE for excess, _ in excesses)
    short = [-100 * excess / record for excess, record in excesses]
    print(f"{matched} of {len(runs)} matched, and {beaten} beaten.", end=" ")
    print(f"Short by {statistics.mean(short):.4f}% on average, and {max(short):.4f}% at most.")


if __name__ == "__main__":
    main()
