#!/usr/bin/env python3
"""Compares the two formulations as `ovalpack solve` uses them, and prints a Markdown table.

Both get the same starts, on one thread. "Random" refines random starts, as multistart does.
"Polish" refines a good packing whose centres were spread a little, as the default strategy does.
Time is the CPU time of the command and its solver calls.
"""

import argparse
import json
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measuring import OVALPACK, measure

MODELS = ("lagrange", "separating")
# Six and ten eggs of each of the paper's eight cases.
PROBLEMS = [28 * case + offset for case in range(8) for offset in (10, 28)]
SPREAD = 1.002


@dataclass
class Outcome:
    seconds: float
    circumradius: float
    converged: bool


def solve(command: list[str], *flags: str) -> Outcome:
    cost = measure([*command, *flags, "--json", "--quiet"])
    report = json.loads(cost.output)
    converged = not any("reached no optimum" in warning for warning in report["warnings"])
    return Outcome(cost.cpu_seconds, report["container"]["circumradius"], converged)


def write_loosened(command: list[str], seed: int, path: Path) -> None:
    """Writes a locally optimal packing with its centres spread."""
    solve(command, "--seed", str(seed), "-o", str(path))
    packing = json.loads(path.read_text())
    for item in packing["items"]:
        item["x"] *= SPREAD
        item["y"] *= SPREAD
    del packing["container"]["apothem"]
    path.write_text(json.dumps(packing))


def print_rows(task: str, outcomes: dict[str, list[Outcome]]) -> None:
    baseline = outcomes[MODELS[0]]
    for model, runs in outcomes.items():
        total = sum(run.seconds for run in runs)
        radii = [
            run.circumradius / old.circumradius for run, old in zip(runs, baseline, strict=True)
        ]
        print(
            f"| {task} | {model} | {sum(run.converged for run in runs)} of {len(runs)} "
            f"| {1000 * statistics.median(run.seconds for run in runs):.0f} "
            f"| {total:.1f} | {total / sum(run.seconds for run in baseline):.2f} "
            f"| {statistics.median(radii):.4f} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", default=OVALPACK)
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--seeds", type=int, default=3, help="starts for each problem")
    parser.add_argument("--problems", type=int, nargs="+", default=PROBLEMS)
    arguments = parser.parse_args()

    random: dict[str, list[Outcome]] = {model: [] for model in MODELS}
    polish: dict[str, list[Outcome]] = {model: [] for model in MODELS}
    with tempfile.TemporaryDirectory() as folder:
        start = Path(folder) / "start.json"
        for problem in arguments.problems:
            command = [arguments.ovalpack, "solve", f"kpc:{problem}", "--solver", arguments.solver]
            command += ["--strategy", "multistart", "--effort", "1", "--threads", "1"]
            for seed in range(arguments.seeds):
                write_loosened(command, seed, start)
                for model in MODELS:
                    random[model].append(solve(command, "--model", model, "--seed", str(seed)))
                    polish[model].append(solve(command, "--model", model, "--start", str(start)))

    print("| task | model | converged | median ms | total s | time ratio | median radius ratio |")
    print("|---|---|---|---|---|---|---|")
    print_rows("random", random)
    print_rows("polish", polish)


if __name__ == "__main__":
    main()
