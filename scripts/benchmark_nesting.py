#!/usr/bin/env python3
"""Measures `ovalpack solve` on strips, sheets, limits and given containers.

`strips` and `outlines` need sparrow, which is `spyrrow` on PyPI.
"""

import argparse
import importlib
import json
import math
import os
import random
import statistics
import time
from pathlib import Path

from measuring import OVALPACK, Cost, Mapping, measure, read_table, solve

Point = tuple[float, float]
# An outline, its count, and its angles unless it turns freely.
Kind = tuple[list[Point], int, list[float] | None]


def rectangles(arguments: argparse.Namespace) -> None:
    """MINLPLib's circles in the rectangle of least area, with limits on its sides."""
    excesses = []
    print("| instance | excess |\n|---|---|")
    for row in read_table(arguments.records):
        limits = {key: float(row[key]) for key in ("max_width", "max_height")}
        items = [{"r": float(radius)} for radius in row["radii"].split()]
        report, _ = solve(
            arguments, {"container": {"shape": "rectangle", **limits}, "items": items}
        )
        excesses.append(report["container"]["area"] / float(row["area"]) - 1)
        print(f"| {row['instance']} | {excesses[-1]:.1e} |", flush=True)
    print(f"matched to 1e-6: {sum(excess <= 1e-6 for excess in excesses)} of {len(excesses)}")


def on_ellipse(a: float, b: float, angles: list[float], turn: float = 0) -> list[Point]:
    cos, sin = math.cos(turn), math.sin(turn)
    points = [(a * math.cos(angle), b * math.sin(angle)) for angle in angles]
    return [(round(cos * x - sin * y, 6), round(sin * x + cos * y, 6)) for x, y in points]


def convex_part(source: random.Random) -> Mapping:
    """A polygon with three to eight corners, unevenly spaced on an ellipse."""
    corners, a = source.randint(3, 8), source.uniform(0.4, 1)
    b = a * source.uniform(0.45, 1)
    angles = [math.tau * (k + source.uniform(-0.35, 0.35)) / corners for k in range(corners)]
    return {"shape": "polygon", "vertices": on_ellipse(a, b, angles, source.uniform(0, 6.3))}


def ellipse_part(source: random.Random) -> Mapping:
    a = source.uniform(0.4, 1)
    return {"a": a, "b": a * source.uniform(0.4, 0.9)}


def sparrow_length(
    arguments: argparse.Namespace, items: list[Mapping], height: float, angles: list[float] | None
) -> float:
    """Sparrow takes only polygons. Ellipses become inscribed ones, which is in its favour."""
    even = [math.tau * k / 64 for k in range(64)]
    outlines = [item.get("vertices") or on_ellipse(item["a"], item["b"], even) for item in items]
    return run_sparrow(arguments, [(outline, 1, angles) for outline in outlines], height, 0)


def run_sparrow(
    arguments: argparse.Namespace, kinds: list[Kind], height: float, seed: int
) -> float:
    sparrow = importlib.import_module("spyrrow")
    parts = [sparrow.Item(str(k), *kind) for k, kind in enumerate(kinds)]
    config = sparrow.StripPackingConfig(
        early_termination=False,
        total_computation_time=round(arguments.time),
        num_workers=arguments.threads,
        seed=seed,
    )
    return float(sparrow.StripPackingInstance("strip", height, parts).solve(config).width)


def strips(arguments: argparse.Namespace) -> None:
    """Strips against sparrow, with the same time and threads."""
    gains = []
    print("| items | angles | ovalpack | sparrow | shorter by |\n|---|---|---|---|---|")
    for draw in (convex_part, ellipse_part):
        for count, height in ((15, 3.0), (30, 4.0), (50, 5.0)):
            source = random.Random(count)
            items = [draw(source) for _ in range(count)]
            for angles in (None, [0.0, 180.0]):
                instance = {"container": {"shape": "rectangle", "height": height}, "items": items}
                report, _ = solve(
                    arguments, instance, *(["--rotations", "0,180"] if angles else [])
                )
                ours = report["container"]["width"]
                theirs = sparrow_length(arguments, items, height, angles)
                gains.append(1 - ours / theirs)
                name = f"{count} × {draw.__name__} | {angles or 'free'}"
                print(f"| {name} | {ours:.4f} | {theirs:.4f} | {gains[-1]:.2%} |", flush=True)
    print(f"shorter by {statistics.mean(gains):.2%} on average, and by {min(gains):.2%} at least")


def nest(arguments: argparse.Namespace, job: Path, seed: int, *flags: str) -> tuple[Mapping, Cost]:
    """Solves a file. With `--keep`, the nest and its picture are saved."""
    command = [arguments.ovalpack, "solve", str(job), "--json", "--quiet", "--seed", str(seed)]
    command += ["--time", str(arguments.time), "--threads", str(arguments.threads), *flags]
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
        stem = arguments.keep / f"{job.stem}-{seed}"
        command += ["-o", f"{stem}.yaml", "--svg", f"{stem}.svg"]
    cost = measure(command)
    report: Mapping = json.loads(cost.output)
    if report["verdict"] != "certified":
        raise SystemExit(f"{job} is {report['verdict']}")
    return report, cost


def outlines(arguments: argparse.Namespace) -> None:
    """Sparrow's instances against sparrow, with the same time and threads, or against a table."""
    table = {row["instance"]: row for row in read_table(arguments.table)} if arguments.table else {}
    gains, reached = [], []
    print("| instance | length | density | CPU s | sparrow | CPU s | shorter by | its 20 minutes |")
    print("|---" * 8 + "|")
    for job in arguments.jobs:
        data = json.loads(job.read_text())
        kinds = [
            ([(x, y) for x, y in it["shape"]["data"]], it["demand"], it.get("allowed_orientations"))
            for it in data["items"]
        ]
        runs = []
        for seed in range(arguments.seeds):
            report, cost = nest(arguments, job, seed)
            ours = [report["container"]["width"], 100 * report["fraction"], cost.cpu_seconds]
            began, height = time.process_time(), data["strip_height"]
            theirs = math.nan if arguments.alone else run_sparrow(arguments, kinds, height, seed)
            runs.append([*ours, theirs, time.process_time() - began])
        length, density, cpu, theirs, their_cpu = map(statistics.mean, zip(*runs, strict=True))
        gains.append(1 - length / theirs)
        row = table.get(job.stem, {})
        median = row.get("median_density_20_min", "")
        reached += [density >= float(median)] if median else []
        cells = f"{length:.6g} | {density:.2f} | {cpu:.1f} | {theirs:.6g} | {their_cpu:.1f}"
        print(f"| {job.stem} | {cells} | {gains[-1]:.2%} | {median} |", flush=True)
        if row and (least := min(run[0] for run in runs)) < float(row["record_length"]):
            print(f"{job.stem}: {least} is below the record, {row['record_length']}")
    if not arguments.alone:
        print(f"shorter by {statistics.mean(gains):.2%} on average, and {min(gains):.2%} at least")
    if reached:
        print(f"as dense as sparrow's 20 minutes on {sum(reached)} of {len(reached)}")


def sheets(arguments: argparse.Namespace) -> None:
    """Jobs on sheets, such as packingsolver's."""
    print("| job | parts | sheets | last length | fraction | s | CPU s | MB |\n" + "|---" * 8 + "|")
    for job in arguments.jobs:
        report, cost = nest(arguments, job, 0, "--sheets")
        cells = f"{report['items']} | {report['sheets']} | {report['last_length']:.6g}"
        usage = f"{cost.seconds:.1f} | {cost.cpu_seconds:.1f} | {cost.megabytes:.0f}"
        print(f"| {job.stem} | {cells} | {report['fraction']:.4f} | {usage} |", flush=True)


def star(source: random.Random) -> list[Point]:
    """A part with 8 to 30 corners, of which about a third point inward."""
    corners, a = source.randint(8, 30), source.uniform(60, 250)
    b = a * source.uniform(0.4, 1)
    radii = [source.choice([1, 1, source.uniform(0.5, 0.9)]) for _ in range(corners)]
    return [on_ellipse(a * r, b * r, [math.tau * k / corners])[0] for k, r in enumerate(radii)]


def batch(arguments: argparse.Namespace) -> None:
    """Many parts of 20 kinds, on sheets of 2440 by 1220 with a clearance and a margin."""
    source = random.Random(1)
    items = [{"vertices": star(source), "count": arguments.items // 20} for _ in range(20)]
    instance = {"container": {"shape": "rectangle", "width": 2440, "height": 1220}, "items": items}
    rules = ["--clearance", "5", "--margin", "10", "--rotations", "0,90,180,270"]
    report, cost = solve(arguments, instance, "--sheets", *rules)
    usage = f"{cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s of CPU, {cost.megabytes:.0f} MB"
    print(f"certified on {report['sheets']} sheets, fraction {report['fraction']:.4f}, {usage}")


def parts(arguments: argparse.Namespace) -> None:
    """Many different convex parts in a square."""
    source = random.Random(1)
    items = [convex_part(source) for _ in range(arguments.items)]
    report, cost = solve(arguments, {"container": {"shape": "square"}, "items": items})
    usage = f"{cost.seconds:.1f} s, largest process {cost.megabytes:.0f} MB"
    print(f"certified, fraction {report['fraction']:.4f}, {usage}")


def most(arguments: argparse.Namespace) -> None:
    """`--most` for unit circles, in a circle 0.1% larger than the record for n of them."""
    rows = [line.split() for line in arguments.radii.read_text().splitlines()]
    records = {int(row[0]): 1 / float(row[1]) for row in rows if row and row[0].isdigit()}
    short = []
    for count in arguments.items:
        container = {"shape": "circle", "radius": 1.001 * records[count]}
        instance = {"container": container, "items": [{"r": 1, "count": count + 10}]}
        report, _ = solve(arguments, instance, "--most")
        if report["left_out"] > 10:
            short.append(count)
    print(f"fewer than n placed for n in {short}, of {len(arguments.items)} tried")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ovalpack", default=OVALPACK)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    commands = parser.add_subparsers(required=True)
    parsers = {}
    times = {rectangles: 1, strips: 5, outlines: 10, sheets: 30, batch: 60, parts: 60, most: 5}
    for run, seconds in times.items():
        parsers[run] = commands.add_parser(
            run.__name__, help=(run.__doc__ or "").replace("%", "%%")
        )
        parsers[run].add_argument("--time", type=float, default=seconds, help="for each run")
        parsers[run].set_defaults(run=run)
    parsers[rectangles].add_argument("records", type=Path, help="minlplib-rectangles.csv")
    for run in (outlines, sheets):
        parsers[run].add_argument("jobs", type=Path, nargs="+")
        parsers[run].add_argument("--keep", type=Path, help="a folder for the nests and pictures")
    parsers[outlines].add_argument("--seeds", type=int, default=3)
    parsers[outlines].add_argument(
        "--table", type=Path, help="a CSV of sparrow's published results"
    )
    parsers[outlines].add_argument("--alone", action="store_true", help="do not run sparrow")
    parsers[batch].add_argument("--items", type=int, default=2000)
    parsers[parts].add_argument("--items", type=int, default=1000)
    parsers[most].add_argument("radii", type=Path, help="Packomania's radius.txt for n circles")
    parsers[most].add_argument("--items", type=int, nargs="+", default=range(2, 61))
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
