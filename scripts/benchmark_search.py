#!/usr/bin/env python3
"""Measures `ovalpack solve` against multistart, the circle records and large instances."""

import argparse
import csv
import json
import statistics
import tempfile
from pathlib import Path

from measuring import OVALPACK, Cost, case_4, measure

RESULTS = Path(__file__).parent.parent / "instances" / "kpc" / "results.csv"
# The paper prints four decimals.
TIE = 1e-4


def solve(ovalpack: str, instance: str, *flags: str) -> tuple[float, float, Cost]:
    """Gives a certified packing's circumradius and fraction, and the command's cost."""
    cost = measure([ovalpack, "solve", instance, "--json", "--quiet", *flags])
    report = json.loads(cost.output)
    if report["verdict"] != "certified":
        raise SystemExit(f"{instance} is {report['verdict']}")
    return report["container"]["circumradius"], report["fraction"], cost


def solve_items(
    ovalpack: str, container: str, items: list[dict[str, float]], *flags: str
) -> tuple[float, float, Cost]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance.json"
        path.write_text(json.dumps({"items": items}))
        return solve(ovalpack, str(path), "--container", container, *flags)


def race(arguments: argparse.Namespace) -> None:
    """The time that each strategy takes to reach the paper's value, on problems with n >= 8."""
    with RESULTS.open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["eggs"]) >= 8]
    ratios = []
    print("| problem | search s | multistart s | ratio |\n|---|---|---|---|")
    for row in rows[:: arguments.every]:
        name, target = f"kpc:{row['problem']}", float(row["objective"]) + TIE
        flags = ["--target", str(target), "--time", str(arguments.time)]
        radius, _, search = solve(arguments.ovalpack, name, *flags)
        other, _, multistart = solve(arguments.ovalpack, name, *flags, "--strategy", "multistart")
        fast, slow = search.seconds, multistart.seconds
        ratios.append(slow / fast if radius <= target else 0.0)
        bound = "" if other <= target else "> "
        print(f"| {name} | {fast:.3f} | {bound}{slow:.2f} | {bound}{ratios[-1]:.0f} |", flush=True)
    print(f"median ratio: at least {statistics.median(ratios):.0f}")


def circles(arguments: argparse.Namespace) -> None:
    """Circles in a circle. A run ends early once it matches the record to 1e-8."""
    with arguments.records.open() as file:
        rows = [row for row in csv.DictReader(file) if row["radii"] == arguments.radii]
    matched = []
    print("| n | record | found | excess | s |\n|---|---|---|---|---|")
    for row in rows:
        count, record = int(row["items"]), float(row["container_radius"])
        if count not in arguments.items:
            continue
        power = 0.0 if arguments.radii == "1" else -0.5
        items = [{"r": index**power} for index in range(1, count + 1)]
        flags = ["--time", str(arguments.time), "--seed", str(arguments.seed)]
        flags += ["--target", str(record + 1e-8)]
        radius, _, cost = solve_items(arguments.ovalpack, "circle", items, *flags)
        matched.append(radius <= record + 1e-8)
        excess, seconds = radius / record - 1, cost.seconds
        print(
            f"| {count} | {record:.9f} | {radius:.9f} | {excess:.1e} | {seconds:.1f} |", flush=True
        )
    print(f"matched: {sum(matched)} of {len(matched)}")


def eggs(arguments: argparse.Namespace) -> None:
    """The paper's case 4 in a pentagon."""
    items, flags = case_4(arguments.items), ["--time", str(arguments.time)]
    _, fraction, cost = solve_items(arguments.ovalpack, "polygon:5", items, *flags)
    usage = f"{cost.seconds:.1f} s, largest process {cost.megabytes:.0f} MB"
    print(f"certified, fraction {fraction:.4f}, {usage}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", default=OVALPACK)
    commands = parser.add_subparsers(required=True)
    parsers = {}
    for run, seconds in ((race, 20), (circles, 10), (eggs, 60)):
        parsers[run] = commands.add_parser(run.__name__, help=run.__doc__)
        parsers[run].add_argument("--time", type=float, default=seconds, help="for each run")
        parsers[run].set_defaults(run=run)
    parsers[race].add_argument("--every", type=int, default=7, help="the step of the sample")
    parsers[circles].add_argument("records", type=Path, help="CSV: radii,items,container_radius")
    parsers[circles].add_argument("--radii", choices=["1", "i^-1/2"], default="1")
    parsers[circles].add_argument("--items", type=int, nargs="+", default=range(1, 51))
    parsers[circles].add_argument("--seed", type=int, default=0)
    parsers[eggs].add_argument("--items", type=int, default=100)
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
