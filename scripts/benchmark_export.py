#!/usr/bin/env python3
"""Compares `ovalpack export --to nl` with Pyomo on model (12), and prints Markdown tables.

Pyomo builds and writes the script that `export --to pyomo` gives for the same instance and start.
Its import is not counted. The floor is a plain write of as many bytes as the export's files hold.
"""

import argparse
import json
import os
import re
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from measuring import OVALPACK, Cost, case_4, measure

BUILD_AND_WRITE = """
import time, m
before = time.process_time()
m.build_model().write("pyomo.nl")
print(time.process_time() - before)
"""
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def export(binary: str, eggs: int, output: str, seed: int = 0) -> Cost:
    instance = {"container": {"shape": "polygon", "sides": 5}, "items": case_4(eggs)}
    Path("eggs.json").write_text(json.dumps(instance))
    return measure([binary, "export", "eggs.json", "--quiet", "--seed", str(seed), "-o", output])


def run_pyomo(binary: str, eggs: int, seed: int = 0) -> Cost:
    export(binary, eggs, "m.py", seed)
    cost = measure([sys.executable, "-B", "-c", BUILD_AND_WRITE])
    return replace(cost, cpu_seconds=float(cost.output))


def exported_bytes() -> int:
    return sum(Path(f"m.{end}").stat().st_size for end in ("nl", "row", "col", "ovalpack.json"))


def plain_write_seconds(size: int) -> float:
    piece = bytes(1 << 16)
    before = time.process_time()
    with open("plain", "wb", buffering=0) as file:
        for _ in range(size // len(piece) + 1):
            file.write(piece)
    seconds = time.process_time() - before
    os.remove("plain")
    return seconds


def compare_writing(binary: str, sizes: list[int], largest: int) -> None:
    print(
        "| eggs | files, MB | ovalpack, s | MB | Pyomo, s | MB | times faster | times the floor |"
    )
    print("|---|---|---|---|---|---|---|---|")
    for eggs in [*sizes, largest]:
        runs = [export(binary, eggs, "m.nl") for _ in range(5 if eggs in sizes else 1)]
        ours, size = min(runs, key=lambda run: run.cpu_seconds), exported_bytes()
        floor = min(plain_write_seconds(size) for _ in runs)
        peer = "| | |"
        if eggs in sizes:
            pyomo = run_pyomo(binary, eggs)
            ratio = pyomo.cpu_seconds / ours.cpu_seconds
            peer = f"{pyomo.cpu_seconds:.2f} | {pyomo.megabytes:.0f} | {ratio:.0f} |"
        print(
            f"| {eggs} | {size / 1e6:.1f} | {ours.cpu_seconds:.3f} | {ours.megabytes:.0f} "
            f"| {peer} {ours.cpu_seconds / floor:.1f} |",
            flush=True,
        )


def run_ipopt(file: str, limit: int) -> tuple[float, float, float]:
    """The iterations, the CPU seconds, and those of them spent evaluating the model."""
    options = [f"max_iter={limit}", "print_timing_statistics=yes"]
    run = measure(["ipopt", file, "-AMPL", *options], ONE_THREAD)
    iterations, evaluation = (
        float(re.findall(pattern, run.output)[0])
        for pattern in (r"Number of Iterations\.*: *(\d+)", r"Function Evaluations\.*: *(\S+)")
    )
    return iterations, run.cpu_seconds, evaluation


def compare_iterations(binary: str, eggs: int, limit: int, starts: int) -> None:
    """Rounding soon parts the two runs, and their steps differ in cost, so starts are summed."""
    files = {"ovalpack": "m.nl", "Pyomo": "pyomo.nl"}
    runs: dict[str, list[tuple[float, float, float]]] = {writer: [] for writer in files}
    for seed in range(starts):
        export(binary, eggs, "m.nl", seed)
        run_pyomo(binary, eggs, seed)
        for writer, file in files.items():
            runs[writer].append(min((run_ipopt(file, limit) for _ in range(2)), key=lambda r: r[1]))
    print(f"\n| .nl of {eggs} eggs | iterations | Ipopt, ms each | of which evaluation |")
    print("|---|---|---|---|")
    for writer, own in runs.items():
        iterations, *seconds = (sum(column) for column in zip(*own, strict=True))
        each, evaluating = (1000 * total / iterations for total in seconds)
        print(f"| {writer} | {iterations:.0f} | {each:.1f} | {evaluating:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", type=Path, default=Path(OVALPACK))
    parser.add_argument("--eggs", type=int, nargs="+", default=[150, 200], help="against Pyomo")
    parser.add_argument("--largest", type=int, default=1000, help="eggs for ovalpack alone")
    parser.add_argument("--solved", type=int, default=30, help="eggs for Ipopt")
    parser.add_argument("--iterations", type=int, default=30, help="Ipopt's limit")
    parser.add_argument("--starts", type=int, default=10, help="random starts for Ipopt")
    arguments = parser.parse_args()
    binary = str(arguments.ovalpack.resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        compare_writing(binary, arguments.eggs, arguments.largest)
        compare_iterations(binary, arguments.solved, arguments.iterations, arguments.starts)
        os.chdir("..")


if __name__ == "__main__":
    main()
