#!/usr/bin/env python3
"""Measures `ovalpack bound` and its checker, and keeps the best bounds of the paper's problems."""

import argparse
import csv
import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

from benchmark_records import POWERS, polygon_record
from measuring import OVALPACK, Cost, Mapping, measure, read_table

PAPER = Path("instances/kpc/results.csv")
KEPT = Path("instances/records/bounds.csv")
CHECKER = Path(__file__).with_name("check_bound.py")
Result = tuple[Mapping, Cost]


def flags(arguments: argparse.Namespace) -> list[str]:
    return ["--gap", f"{arguments.gap:g}", "--time", f"{arguments.time:g}"]


def bound(arguments: argparse.Namespace, name: str, source: str | Mapping) -> Result:
    """Runs the command on a built-in problem or an instance, and prints a row."""
    with tempfile.TemporaryDirectory() as folder:
        instance, proof = Path(folder) / "instance.json", Path(folder) / "proof"
        instance.write_text(json.dumps(source))
        command = [
            arguments.ovalpack,
            "bound",
            source if isinstance(source, str) else str(instance),
        ]
        command += [*flags(arguments), "--threads", str(arguments.threads), "--json", "--quiet"]
        cost = measure(command + (["--certificate", str(proof)] if arguments.check else []))
        report: Mapping = json.loads(cost.output)
        cells = [name, f"{report['gap']:.3g}", str(report["nodes"])]
        cells += [f"{cost.seconds:.2f}", f"{cost.cpu_seconds:.2f}", f"{cost.megabytes:.0f}"]
        if arguments.check:
            report["checking"] = measure([sys.executable, str(CHECKER), str(proof)]).cpu_seconds
            cells += [f"{proof.stat().st_size / 1e6:.1f}", f"{report['checking']:.1f}"]
    print(f"| {' | '.join(cells)} |", flush=True)
    return report, cost


def paper(arguments: argparse.Namespace) -> list[Result]:
    results = []
    for row in read_table(PAPER):
        if int(row["eggs"]) in arguments.items and int(row["problem"]) in arguments.only:
            name = f"kpc:{row['problem']}"
            results.append(bound(arguments, name, name))
            if arguments.keep:
                command = " ".join(["ovalpack bound", name, *flags(arguments)])
                keep(arguments, row, results[-1][0]["lower_bound"], command)
    return results


def keep(arguments: argparse.Namespace, proved: dict[str, str], lower: float, command: str) -> None:
    """A problem's items are the first of any with more in its case and container, so its bound
    holds for those too."""
    kept = {row["problem"]: row for row in read_table(KEPT)} if KEPT.exists() else {}
    for row in read_table(PAPER):
        number, is_alike = row["problem"], all(row[k] == proved[k] for k in ("case", "sides"))
        is_better = number not in kept or lower > float(kept[number]["lower_bound"])
        if is_alike and is_better and int(row["eggs"]) >= int(proved["eggs"]):
            packing = KEPT.with_name(f"kpc-{number:0>3}.yaml")
            report = measure([arguments.ovalpack, "verify", str(packing), "--json"]).output
            record = json.loads(report)["container"]["circumradius"]
            cells = [number, repr(record), repr(lower), f"{1 - lower / record:.3g}", command]
            keys = ["problem", "record", "lower_bound", "gap", "command"]
            kept[number] = dict(zip(keys, cells, strict=True))
    with KEPT.open("w", newline="") as file:
        table = csv.DictWriter(file, next(iter(kept.values())).keys(), lineterminator="\n")
        table.writeheader()
        table.writerows(kept[number] for number in sorted(kept, key=int))


def circles(arguments: argparse.Namespace) -> list[Result]:
    def instance(count: int) -> Mapping:
        items = [{"r": index ** POWERS[arguments.radii]} for index in range(1, count + 1)]
        return {"container": {"shape": "circle"}, "items": items}

    return [bound(arguments, f"{count} circles", instance(count)) for count in arguments.items]


def polygons(arguments: argparse.Namespace) -> list[Result]:
    rows = [row for row in read_table(arguments.table) if int(row["n"]) in arguments.items]
    records = [polygon_record(row) for row in rows if row["item"] != "circle"]
    return [bound(arguments, record.name, record.instance) for record in records]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--ovalpack", default=OVALPACK)
    common.add_argument("--items", type=int, nargs="+", required=True, help="numbers of items")
    common.add_argument("--gap", type=float, default=1e-6)
    common.add_argument("--time", type=float, default=120, help="for each run, at most")
    common.add_argument("--threads", type=int, default=os.cpu_count())
    common.add_argument("--check", action="store_true", help="time check_bound.py too")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("paper", parents=[common], help="the built-in problems")
    command.add_argument("--only", type=int, nargs="+", default=range(1, 225), help="by number")
    command.add_argument("--keep", action="store_true", help=f"keep better bounds in {KEPT}")
    command.set_defaults(run=paper)
    command = commands.add_parser("circles", parents=[common], help="circles in a circle")
    command.add_argument("--radii", choices=POWERS, default="1")
    command.set_defaults(run=circles)
    command = commands.add_parser("polygons", parents=[common], help="those of friedman.csv")
    command.add_argument("table", type=Path)
    command.set_defaults(run=polygons)
    arguments = parser.parse_args()

    heads = ["problem", "gap", "nodes", "s", "CPU s", "MB"]
    heads += ["certificate MB", "checker's CPU s"] if arguments.check else []
    print(f"| {' | '.join(heads)} |\n{'|---' * len(heads)}|")
    results: list[Result] = arguments.run(arguments)
    if not results:
        raise SystemExit("there are no such problems")
    gaps = [report["gap"] for report, _ in results]
    closed = sum(gap <= arguments.gap for gap in gaps)
    print(f"{closed} of {len(gaps)} closed, and the mean gap is {statistics.mean(gaps):.3%}")
    times = {
        "wall": [cost.seconds for _, cost in results],
        "CPU": [cost.cpu_seconds for _, cost in results],
        "checker's CPU": [report["checking"] for report, _ in results if arguments.check],
    }
    for name, seconds in times.items():
        if seconds:
            print(
                f"{name} time: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s"
            )


if __name__ == "__main__":
    main()
