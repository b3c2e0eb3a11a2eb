"""Has ezdxf draw parts as CAD programs do, and compares what ovalpack reads with ezdxf's points.

usage: check_parts.py OVALPACK [CASES]
"""

import json
import math
import random
import re
import subprocess
import sys

import ezdxf
import numpy as np
import shapely
from ezdxf.math import BSpline, Matrix44, Vec3, bulge_to_arc
from rings import polygon_of

FINE = 5e-5


def corners(pick, radius):
    count = pick.randint(5, 9)
    turns = [math.tau * (k + pick.uniform(-0.2, 0.2)) / count for k in range(count)]
    return [Vec3.from_angle(turn, radius * pick.uniform(0.75, 1)) for turn in turns]


def add_side(pick, space, start, end):
    """One loose entity between two points. Its ends miss them a little."""
    start, end = (at + Vec3.random(1e-5).vec2 for at in pick.sample([start, end], 2))
    across = (end - start).orthogonal() * pick.uniform(-0.1, 0.1)
    match pick.choice(["line", "arc", "mirrored arc", "spline", "fitted", "ellipse", "polyline"]):
        case "line":
            for _ in range(pick.choice([1, 1, 2])):
                space.add_line(start, end)
        case "arc" | "mirrored arc" as kind:
            sign = 1 if kind == "arc" else -1
            ends = [(sign * at.x, at.y) for at in (start, end)]
            center, first, last, radius = bulge_to_arc(*ends, pick.uniform(0.05, 0.2))
            angles = math.degrees(first), math.degrees(last)
            space.add_arc(center, radius, *angles, dxfattribs={"extrusion": (0, 0, sign)})
        case "spline":
            inner = [start.lerp(end, k / 4) + across * pick.uniform(-1, 1) for k in (1, 2, 3)]
            weights = [pick.uniform(0.5, 2) for _ in range(5)]
            space.add_rational_spline([start, *inner, end], weights, degree=pick.choice([2, 3]))
        case "fitted":
            space.add_spline([start, start.lerp(end, 0.3) + across, start.lerp(end, 0.7), end])
        case "ellipse":
            up = {"extrusion": (0, 0, pick.choice([1, -1]))}
            space.add_ellipse(start.lerp(end), (end - start) / 2, 0.1, 0, math.pi, dxfattribs=up)
        case _:
            space.add_lwpolyline([start, start.lerp(end) + across, end])


def add_ring(pick, space, radius):
    points = corners(pick, radius)
    bulged = [(at.x, at.y, pick.choice([0, 0.15, -0.15])) for at in points]
    match pick.choice(["loose", "loose", "loose", "light", "heavy", "spline", "circle", "ellipse"]):
        case "loose":
            for start, end in pick.sample(
                [(at, points[k - 1]) for k, at in enumerate(points)], len(points)
            ):
                add_side(pick, space, start, end)
        case "light":
            space.add_lwpolyline(bulged, "xyb", close=True)
        case "heavy":
            space.add_polyline2d(bulged, "xyb", close=True)
        case "spline":
            space.add_spline().set_closed(points)
        case "circle":
            space.add_circle((0, 0), radius)
        case _:
            space.add_ellipse((0, 0), Vec3.from_angle(pick.random(), radius), 0.7)


def points_of(entity):
    match entity.dxftype():
        case "LINE":
            return [[entity.dxf.start, entity.dxf.end]]
        case "LWPOLYLINE" | "POLYLINE":
            return [run for part in entity.virtual_entities() for run in points_of(part)]
        case "SPLINE":
            curve: BSpline = entity.construction_tool()
            knots = curve.knots()
            return [list(curve.points(np.linspace(knots[curve.degree], knots[curve.count], 200)))]
    return [list(entity.flattening(FINE))]


def generated(seed):
    """A drawing of one part with a hole, and the curves that it shows."""
    pick, drawing = random.Random(seed), ezdxf.new()
    random.seed(seed)
    block = drawing.blocks.new("part", base_point=(3, 4))
    add_ring(pick, block, 50)
    add_ring(pick, block, 12)
    scales = {key: pick.choice([1, 1, -1, 1.5]) for key in ("xscale", "yscale")}
    turn = {"rotation": pick.choice([0, 90, 33]), "extrusion": (0, 0, pick.choice([1, -1]))}
    space = drawing.modelspace()
    matrix: Matrix44 = space.add_blockref("part", (70, -20), {**scales, **turn}).matrix44()
    runs = [run for entity in block for run in points_of(entity)]
    space.add_text("label")
    space.add_line((-99, 0), (99, 0))
    return drawing, [[at.vec2 for at in matrix.transform_vertices(run)] for run in runs]


def do_cross(runs) -> bool:
    """Whether two curves meet elsewhere than at their ends."""
    lines = [shapely.LineString([(at.x, at.y) for at in run]) for run in runs]
    ends = shapely.MultiPoint([line.coords[k] for line in lines for k in (0, -1)]).buffer(1e-3)
    return any(
        not ends.covers(one & other) and one.crosses(other) for one in lines for other in lines
    )


def main() -> None:
    crossing, misread, cases = 0, [], int(sys.argv[2]) if sys.argv[2:] else 40
    command = [sys.argv[1], "convert", "t.dxf", "-o", "-", "--to", "json", "--as", "nest"]
    for seed in range(cases):
        drawing, runs = generated(seed)
        drawing.modelspace().add_lwpolyline([(-500, -500), (500, -500), (0, 900)], close=True)
        drawing.saveas("t.dxf")
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if "crosses" in done.stderr and do_cross(runs):
            crossing += 1
            continue
        parts = [
            polygon_of(item, FINE) for item in json.loads(done.stdout or "{}").get("items", [])
        ]
        if [len(part.interiors) for part in parts] != [1]:
            misread.append([seed, done.stderr])
            continue
        stated = re.search(r"up to (\S+) apart .* within (\S+) of", done.stderr)
        allowed = sum(map(float, stated.groups())) if stated else 0
        points = shapely.points([(at.x, at.y) for run in runs for at in run[:: 1 + len(run) // 40]])
        farthest = shapely.distance(points, parts[0].boundary).max()
        if farthest > allowed + 2 * FINE or allowed > 1e-4 * 150:
            misread.append([seed, farthest, allowed])
    print(json.dumps({"read": cases - crossing, "misread": misread}))


main()
