"""What the benchmarks share: the cost of a command, a timed solve, and an instance to scale up."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

OVALPACK = "target/release/ovalpack"
Mapping = dict[str, Any]


@dataclass
class Cost:
    """A finished command. Its CPU time and memory count those of the programs that it ran."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(
    command: list[str], variables: dict[str, str] | None = None, codes: tuple[int, ...] = (0,)
) -> Cost:
    """Runs a command, which must exit with one of `codes`."""
    environment = {**os.environ, **(variables or {})}
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - began
    if os.waitstatus_to_exitcode(status) not in codes:
        sys.exit(f"{' '.join(command)} failed")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, kilobytes / 1024, output)


def solve(arguments: argparse.Namespace, instance: Mapping, *flags: str) -> tuple[Mapping, Cost]:
    """Gives a certified packing's report, and the command's cost. `--effort` replaces the time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance.json"
        path.write_text(json.dumps(instance))
        command = [arguments.ovalpack, "solve", str(path), "--json", "--quiet"]
        command += [] if "--effort" in flags else ["--time", str(arguments.time)]
        command += ["--threads", str(arguments.threads)]
        cost = measure([*command, *flags])
    report: Mapping = json.loads(cost.output)
    if report["verdict"] != "certified":
        raise SystemExit(f"{instance} is {report['verdict']}")
    return report, cost


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def case_4(eggs: int) -> list[dict[str, float]]:
    """The items of the paper's case 4, continued to any number."""
    return [{"a": i**-0.5, "b": i**-0.5 / 2, "t": 0.5} for i in range(1, eggs + 1)]
