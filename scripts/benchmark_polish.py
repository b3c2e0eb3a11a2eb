#!/usr/bin/env python3
"""Measures `ovalpack polish` on what `ovalpack solve` finds: its digits, and its time."""

import argparse
import json
import math
import tempfile
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from measuring import OVALPACK, measure

# Packomania prints 30 decimals, of which the last may be off.
MATCHED = Fraction(1, 10**28)
SQUARE, TRIANGLE = {"shape": "square", "side": 1}, {"shape": "triangle", "side": 1}


def root(function: Callable[[Fraction], Fraction], low: float, high: float) -> Fraction:
    """By bisection, to far more digits than a float has."""
    ends = [Fraction(low), Fraction(high)]
    for _ in range(100):
        middle = sum(ends) / Fraction(2)
        ends[(function(middle) > 0) == (function(ends[1]) > 0)] = middle
    return ends[0]


def sqrt(value: Fraction | int) -> Fraction:
    return root(lambda x: x * x - value, 0, 100)


def trump(side: Fraction) -> Fraction:
    """The polynomial of the side of Trump's packing of 11 squares."""
    coefficients = [-6865, 12420, -6754, -496, 1923, -842, 178, -20, 1]
    return sum((c * side**power for power, c in enumerate(coefficients)), Fraction(0))


# A name, the container, the items, a measure of the container, and its value in closed form.
CLOSED_FORMS: list[tuple[str, Any, dict[str, Any], str, Fraction]] = [
    ("5 squares in a square", "square", {**SQUARE, "count": 5}, "side", 2 + 1 / sqrt(2)),
    ("10 squares in a square", "square", {**SQUARE, "count": 10}, "side", 3 + 1 / sqrt(2)),
    ("11 squares in a square", "square", {**SQUARE, "count": 11}, "side", root(trump, 3.87, 3.88)),
    ("3 squares in a circle", "circle", {**SQUARE, "count": 3}, "radius", 5 * sqrt(17) / 16),
    (
        "3 triangles in a square",
        "square",
        {**TRIANGLE, "count": 3},
        "side",
        sqrt(3) / 2 + sqrt(6) / 4,
    ),
    ("2 ellipses in a circle", "circle", {"a": 2, "b": 1, "count": 2}, "radius", 4 / sqrt(3)),
    ("2 circles in an ellipse", "ellipse", {"r": 1, "count": 2}, "a*b", 3 * sqrt(3) / 2),
]


def solved_and_polished(
    arguments: argparse.Namespace, container: Any, items: list[Any], search: list[str], *flags: str
) -> tuple[dict[str, Any], float, float]:
    """The report of `polish`, its seconds, and those of `repair` on the same file."""
    ovalpack = arguments.ovalpack
    with tempfile.TemporaryDirectory() as folder:
        instance, found, polished = (str(Path(folder) / name) for name in ("i.json", "f", "p"))
        Path(instance).write_text(json.dumps({"items": items}))
        search = [*search, "--seed", str(arguments.seed), "--container", container]
        measure([arguments.searcher or ovalpack, "solve", instance, "-q", "-o", found, *search])
        repair = measure([ovalpack, "repair", found, "-q", "-o", polished])
        polish = measure([ovalpack, "polish", found, "--json", "-o", polished, *flags])
        measure([ovalpack, "verify", polished, "--tol", "0"])
    return json.loads(polish.output), polish.seconds, repair.seconds


def circles(arguments: argparse.Namespace) -> None:
    """Equal circles in a circle. A search ends early once it is within 1e-8 of the record."""
    rows = (line.split() for line in arguments.records.read_text().splitlines())
    records = {int(row[0]): Fraction(row[1]) for row in rows if row}
    radius, sizes = Fraction(arguments.radius), arguments.sizes or range(2, 51)
    matched, slowest = 0, 0.0
    print("| n | above the record | digits | contacts | rattlers | s | times repair's |")
    print("|---|---|---|---|---|---|---|")
    for n in sizes:
        target = float(radius / records[n]) * (1 + 1e-8)
        search = ["--target", str(target), "--time", str(arguments.time)]
        items, digits = [{"r": arguments.radius, "count": n}], str(arguments.digits)
        report, seconds, repair = solved_and_polished(
            arguments, "circle", items, search, "--digits", digits
        )
        excess = Fraction(report["lengths"]["radius"]) * records[n] / radius - 1
        matched, slowest = matched + (abs(excess) <= MATCHED), max(slowest, seconds)
        counts = f"{report['digits']} | {len(report['contacts'])} | {len(report['rattlers'])}"
        times = f"{seconds:.2f} | {seconds / repair:.0f}"
        print(f"| {n} | {float(excess):.1e} | {counts} | {times} |", flush=True)
    print(f"{matched} of {len(sizes)} match to 1e-28, and the slowest took {slowest:.2f} s")


def shapes(arguments: argparse.Namespace) -> None:
    """Other shapes, against closed forms."""
    print("| packing | error before | error after | s | times repair's |\n|---|---|---|---|---|")
    for name, container, item, keys, exact in CLOSED_FORMS:
        search = ["--time", str(arguments.time)]
        report, seconds, repair = solved_and_polished(arguments, container, [item], search)
        before, after = (
            math.prod(Fraction(report[when]["container"][key]) for key in keys.split("*")) / exact
            for when in ("claimed", "certified")
        )
        errors = f"{float(before - 1):.1e} | {float(after - 1):.1e}"
        print(f"| {name} | {errors} | {seconds:.2f} | {seconds / repair:.0f} |", flush=True)


def nests(arguments: argparse.Namespace) -> None:
    """sparrow's records, each in its own strip and at its instance's angles."""

    def run(command: str, path: Path, *flags: str) -> tuple[Any, float]:
        cost = measure([arguments.ovalpack, command, str(path), *flags, "--to", "json", "-o", "-"])
        return json.loads(cost.output, parse_float=str), cost.cpu_seconds

    table = "instance,record,length\n"
    for record in sorted(arguments.records.glob("final_best_*.svg")):
        name = record.stem.removeprefix("final_best_")
        kinds = run("convert", record.with_name(f"{name}.json"))[0]["items"]
        flags = ["-q", "--rotations", ",".join(map(str, kinds[0]["rotations_deg"]))]
        given, (nest, seconds) = run("convert", record, *flags)[0], run("polish", record, *flags)
        old, new = (Decimal(it["container"]["width"]) for it in (given, nest))
        print(f"{name:9} {old:>10} {new:>16} {1 - new / old:.4%} {seconds:5.2f} s")
        if not arguments.keep:
            continue
        # The picture's outlines are rounded to single precision, and the instance's are not.
        outlines = {kind["name"]: kind["vertices"] for kind in kinds}
        for item in nest["items"]:
            item["vertices"] = outlines[item["name"]]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "nest.json"
            path.write_text(json.dumps(nest))
            nest = run("polish", path, "-q")[0]
        length = Decimal(nest["container"]["width"])
        left = Decimal(nest["container"]["center"][0]) - length / 2
        poses = (
            f"{it['name']},{Decimal(it['x']) - left:f},{it['y']},{it['theta_deg']}\n"
            for it in nest["items"]
        )
        (arguments.keep / f"{name}.csv").write_text("item,x,y,theta_deg\n" + "".join(poses))
        table += f"{name},{old},{length}\n"
    if arguments.keep:
        (arguments.keep / "lengths.csv").write_text(table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", default=OVALPACK)
    parser.add_argument("--searcher", help="another ovalpack, to find the packings with")
    parser.add_argument("--seed", type=int, default=1)
    commands = parser.add_subparsers(required=True)
    of_circles = commands.add_parser("circles", help=circles.__doc__)
    of_circles.add_argument("records", type=Path, help="Packomania's radius.txt for cci")
    of_circles.add_argument("--sizes", type=int, nargs="+", help="by default, 2 to 50")
    of_circles.add_argument("--digits", type=int, default=40)
    of_circles.add_argument("--radius", default="1", help="of each circle")
    of_circles.add_argument("--time", type=float, default=20, help="the most for each search")
    of_circles.set_defaults(run=circles)
    of_shapes = commands.add_parser("shapes", help=shapes.__doc__)
    of_shapes.add_argument("--time", type=float, default=2, help="for each search")
    of_shapes.set_defaults(run=shapes)
    of_nests = commands.add_parser("nests", help=nests.__doc__)
    of_nests.add_argument("records", type=Path, help="a folder of its instances and records")
    of_nests.add_argument("--keep", type=Path, help="a folder for the poses")
    of_nests.set_defaults(run=nests)
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
