#!/usr/bin/env python3
"""Measures `ovalpack verify` against its targets, and prints a Markdown table.

The peer is Shapely's unproved STRtree check of the same polygons, or of the same eggs as 256-gons.
Each figure is for a whole process, reading its file included, and is the best of several runs.
--against also runs another build of ovalpack on the eggs and circles, turn and turn about.
--outlines measures parts that are not convex instead, and any nests that it is given.
"""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from measuring import OVALPACK, Cost, measure

Item = dict[str, Any]
EGG = {"a": 1.0, "b": 0.5, "t": 1.0}
GAP = 1e-9

SHAPELY_CHECK = """
import json, sys
import numpy as np, shapely
packing = json.load(open(sys.argv[1]))
def columns(*keys):
    return np.array([[item[key] for key in keys] for item in packing["items"]]).T[:, :, None]
if "vertices" in packing["items"][0]:
    x, y, theta = columns("x", "y", "theta")
    u, v = np.array([item["vertices"] for item in packing["items"]]).transpose(2, 0, 1)
elif "side" in packing["items"][0]:
    side, x, y, theta = columns("side", "x", "y", "theta")
    s = np.linspace(0, 2 * np.pi, 6, endpoint=False)
    u, v = side * np.cos(s), side * np.sin(s)
else:
    a, b, t, x, y, theta = columns("a", "b", "t", "x", "y", "theta")
    s = np.linspace(0, 2 * np.pi, 256, endpoint=False)
    u = a * np.cos(s)
    v = b * np.sin(s) * np.exp(-t * u / 2)
cos, sin = np.cos(theta), np.sin(theta)
shapes = shapely.polygons(np.stack([x + cos * u - sin * v, y + sin * u + cos * v], axis=-1))
tree = shapely.STRtree(shapes)
one, other = tree.query(shapes, predicate="intersects")
half = packing["container"]["apothem"]
inside = tree.query(shapely.box(-half, -half, half, half), predicate="contains")
valid = (one == other).all() and len(inside) == len(shapes)
print(json.dumps({"verdict": "valid" if valid else "violated"}))
"""


SHAPELY_NEST = """
import json, sys
import shapely
from shapely.affinity import rotate, translate
packing = json.load(open(sys.argv[1]))
def placed(item):
    turned = rotate(shapely.Polygon(item["vertices"]), item.get("theta_deg", 0), origin=(0, 0))
    return translate(turned, item["x"], item["y"])
shapes = [placed(item) for item in packing["items"]]
tree, strip = shapely.STRtree(shapes), packing["container"]
(x, y), u, v = strip["center"], strip["width"] / 2, strip["height"] / 2
inside = tree.query(shapely.box(x - u, y - v, x + u, y + v), predicate="contains")
valid = not tree.query(shapes, predicate="overlaps").size and len(inside) == len(shapes)
print(json.dumps({"verdict": "valid" if valid else "violated"}))
"""


def lattice(count: int, step: float, rise: float) -> Iterator[tuple[float, float]]:
    """Staggered rows that fill about a square, so that each item has six neighbours."""
    columns = math.ceil(math.sqrt(count * rise / step))
    for index in range(count):
        row, column = divmod(index, columns)
        yield (column - columns / 2 + row % 2 / 2) * step, (row - count / columns / 2) * rise


def close_eggs(count: int) -> Iterator[Item]:
    """Eggs that each come within about GAP of six others, turned as a whole off the axes."""

    def height(x: float) -> float:
        return EGG["b"] * math.sqrt(1 - x * x) * math.exp(-EGG["t"] * x / 2)

    rise = max(height(k / 200_000) + height(k / 200_000 - 1) for k in range(200_001))
    cos, sin = math.cos(0.3), math.sin(0.3)
    for x, y in lattice(count, 2 + GAP, rise + GAP):
        yield {**EGG, "x": cos * x - sin * y, "y": sin * x + cos * y, "theta": 0.3}


def close_hexagons(count: int) -> Iterator[Item]:
    """A honeycomb whose sides are flush to within about GAP, turned as a whole off the axes."""
    cos, sin = math.cos(0.3), math.sin(0.3)
    for x, y in lattice(count, math.sqrt(3) + GAP, 1.5 + GAP):
        pose = {"x": cos * x - sin * y, "y": sin * x + cos * y, "theta": 0.3 + math.pi / 6}
        yield {"shape": "hexagon", "side": 1, **pose}


def jigsaw(count: int, kinds: int) -> Iterator[Item]:
    """Parts of 50 vertices, whose jagged sides each run within about GAP of the next part's."""
    columns, cos, sin = math.isqrt(count), math.cos(0.3), math.sin(0.3)

    def side(steps: int, column: int, row: int) -> list[tuple[float, float]]:
        phase = (column * 7919 + row * 104_729) % kinds
        wave = (math.sin(math.pi * k / steps) * math.sin(2 * k + phase) for k in range(steps))
        return [(round(k / steps, 6), round(height / 8, 6)) for k, height in enumerate(wave)]

    for row, column in (divmod(index, columns) for index in range(count)):
        ring = [[t, h] for t, h in side(12, column, row)]
        ring += [[round(1 + h, 6), t] for t, h in side(13, column + 1, row)] + [[1, 1]]
        ring += [[t, round(1 + h, 6)] for t, h in side(12, column, row + 1)[::-1]]
        ring += [[h, t] for t, h in side(13, column, row)[:0:-1]]
        x, y = (column - columns / 2) * (1 + GAP), (row - columns / 2) * (1 + GAP)
        yield {"vertices": ring, "x": cos * x - sin * y, "y": sin * x + cos * y, "theta": 0.3}


def equal_parts(count: int) -> Iterator[Item]:
    return jigsaw(count, 1)


def different_parts(count: int) -> Iterator[Item]:
    return jigsaw(count, 10**9)


def touching_squares(count: int) -> Iterator[Item]:
    """Every contact is exact, so each needs rational arithmetic."""
    return ({"shape": "square", "side": 1, "x": k % 100, "y": k // 100} for k in range(count))


def close_circles(count: int) -> Iterator[Item]:
    return ({"r": 1, "x": x, "y": y} for x, y in lattice(count, 2 + GAP, math.sqrt(3) + GAP))


def touching_circles(count: int) -> Iterator[Item]:
    """Every contact is exact, so each needs rational arithmetic."""
    return ({"r": 0.5, "x": k % 1000, "y": k // 1000} for k in range(count))


def mixed_circles(count: int) -> Iterator[Item]:
    """Rings of 3,000 circles, each around one a thousand times as large."""
    for index in range(count):
        ring, place = divmod(index, 3001)
        distance = 1001 + GAP if place else 0
        x = ring % 20 * 2005 + distance * math.cos(place / 480)
        y = ring // 20 * 2005 + distance * math.sin(place / 480)
        yield {"r": 1 if place else 1000, "x": x, "y": y}


def pile(count: int) -> Iterator[Item]:
    return ({**EGG, "x": 0, "y": 0, "theta": k} for k in range(count))


def write(path: Path, items: Iterable[Item]) -> None:
    """Streams the file, since a child's peak memory counts that of the process that starts it."""
    farthest = 0.0
    with path.open("w") as file:
        file.write('{"items": [')
        for index, item in enumerate(items):
            farthest = max(farthest, max(abs(item["x"]), abs(item["y"])) + item.get("r", 1.5))
            file.write((",\n" if index else "\n") + json.dumps(item))
        container: dict[str, Any] = {"shape": "polygon", "sides": 4, "apothem": farthest + GAP}
        file.write(f'],\n"container": {json.dumps(container)}}}\n')


def check(command: list[str], verdict: str) -> Cost:
    cost = measure(command, codes=(0, 1))
    if json.loads(cost.output)["verdict"] != verdict:
        sys.exit(f"{command[0]} should have said {verdict}: {cost.output[:300]}")
    return cost


def nest(arguments: argparse.Namespace, record: Path, copy: Path) -> str:
    """We read the record itself, and Shapely a copy in our JSON."""
    measure([arguments.ovalpack, "convert", str(record), "--quiet", "-o", str(copy)])
    ours = [arguments.ovalpack, "verify", str(record), "--tol", "0", "--json"]
    commands = {"certified": ours, "valid": [sys.executable, "-c", SHAPELY_NEST, str(copy)]}
    own, peer = (
        min(check(command, verdict).seconds for _ in range(arguments.runs))
        for verdict, command in commands.items()
    )
    return f"- {record.name}: {own:.3f} s, {peer / own:.1f} times as fast as Shapely (target: 1)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", default=OVALPACK, help="the command to time")
    parser.add_argument("--scale", type=float, default=1, help="a factor on every count of items")
    parser.add_argument("--runs", type=int, default=3, help="how often to run each command")
    parser.add_argument("--against", metavar="COMMAND", help="another ovalpack, to compare with")
    parser.add_argument("--outlines", nargs="*", type=Path, metavar="NEST", help="sparrow's SVG")
    arguments = parser.parse_args()
    print("| packing | items | checker | seconds | CPU seconds | MB |\n|---|--:|---|--:|--:|--:|")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "packing.json")
        commands = {
            "ovalpack": [arguments.ovalpack, "verify", str(path), "--json"],
            "other": [arguments.against, "verify", str(path), "--json"],
            "Shapely": [sys.executable, "-c", SHAPELY_CHECK, str(path)],
        }
        comparisons: list[str] = []

        def rows(
            make: Callable[[int], Iterable[Item]], count: int, verdicts: dict[str, str]
        ) -> list[Cost]:
            """The best run of each checker, which must give its verdict."""
            count, name = round(count * arguments.scale), make.__name__.replace("_", " ")
            write(path, make(count))
            rounds = [
                [check(commands[checker], verdict) for checker, verdict in verdicts.items()]
                for _ in range(arguments.runs)
            ]
            bests = [
                min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds, strict=True)
            ]
            for checker, best in zip(verdicts, bests, strict=True):
                print(
                    f"| {name} | {count:,} | {checker} | {best.seconds:.3f} "
                    f"| {best.cpu_seconds:.3f} | {best.megabytes:.0f} |",
                    flush=True,
                )
            if "other" in verdicts:
                ours, other = bests[0], bests[-1]
                comparisons.append(
                    f"- {count:,} {name}: {ours.seconds / other.seconds:.2f} of the other build's "
                    f"time, {ours.cpu_seconds / other.cpu_seconds:.2f} of its CPU time and "
                    f"{ours.megabytes / other.megabytes:.2f} of its memory (target: at most 1.05)"
                )
            return bests

        alone, shapely = {"ovalpack": "certified"}, {"Shapely": "valid"}
        if arguments.outlines is not None:
            for make in (equal_parts, different_parts):
                (few, peer), (many,) = (
                    rows(make, 10_000, alone | shapely),
                    rows(make, 100_000, alone),
                )
                comparisons.append(
                    f"- {make.__name__}: {peer.seconds / few.seconds:.1f} times as fast as Shapely "
                    f"(target: 3), and ten times as many take {many.seconds / few.seconds:.1f} "
                    "times as long (target: at most 14)"
                )
            comparisons += [nest(arguments, record, path) for record in arguments.outlines]
            print("", *comparisons, sep="\n")
            return
        both = {**alone, "other": "certified"} if arguments.against else alone
        few_eggs, peer = rows(close_eggs, 10_000, alone | shapely)
        eggs = [few_eggs, rows(close_eggs, 100_000, both)[0]]
        few_hexagons, hexagon_peer = rows(close_hexagons, 10_000, alone | shapely)
        hexagons = [few_hexagons, rows(close_hexagons, 100_000, alone)[0]]
        rows(touching_squares, 10_000, alone)
        circles = [rows(close_circles, count, both)[0] for count in (100_000, 1_000_000)]
        mixed = [rows(mixed_circles, count, both)[0] for count in (100_000, 1_000_000)]
        touching = rows(touching_circles, 1_000_000, both)[0]
        piled = rows(pile, 100_000, dict.fromkeys(both, "violated"))[0]

    speed = peer.seconds / eggs[0].seconds
    print(f"\n- Eggs: {speed:.1f} times as fast as Shapely (target: at least 3)")
    speed = hexagon_peer.seconds / hexagons[0].seconds
    print(f"- Hexagons: {speed:.1f} times as fast as Shapely (target: more than 1)")
    growths = {"eggs": eggs, "hexagons": hexagons, "circles": circles, "mixed circles": mixed}
    for name, (few, many) in growths.items():
        ratio = many.seconds / few.seconds
        print(f"- Ten times the {name}: {ratio:.1f} times the time (target: at most 14)")
    peak = max(cost.megabytes for cost in (circles[1], mixed[1], touching))
    print(f"- The most circles: {peak:.0f} MB (target: 2,000 for a million)")
    print(f"- The pile: {piled.seconds:.1f} s (target: seconds)")
    print(*comparisons, sep="\n")


if __name__ == "__main__":
    main()
