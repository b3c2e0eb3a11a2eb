"""Sets `verify` against two other judges, on random outlines whose corners lie on a small grid.

Usage: oracle.py OVALPACK CHECK_CERTIFICATE.py SEED ROUNDS, in an empty folder.

The certificates' script says exactly which rings and packings are valid. The depth comes from its
definition, by a search in floats. Each disagreement is printed, and the exit code is then 1.
"""

from __future__ import annotations

import json
import math
import random
import runpy
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

Keys = dict[str, Any]
OVALPACK, SCRIPT = sys.argv[1], runpy.run_path(sys.argv[2])
# Half of the packings are invalid, and the script is to give up on those soon.
SCRIPT["check"].__globals__.update(PRECISIONS=(128,), MAX_HALVINGS=2000, FINEST=Fraction(1, 2**50))
HALF = Fraction(1, 2)
BULGES = [1, -1, 1, -1, HALF, -HALF, 2, -2, Fraction(1, 3), -Fraction(1, 3), Fraction(1, 10**9)]
LENGTHS = {"x", "y", "r", "a", "b", "width", "height", "corner_radius", "side", "radius"}
pick = random.choice


def written(value: Any) -> Any:
    """With each number but a count as the string of its fraction."""
    if isinstance(value, dict):
        counts = ("sides", "keep_out", "shape")
        return {key: it if key in counts else written(it) for key, it in value.items()}
    return [written(it) for it in value] if isinstance(value, list) else str(value)


def is_outline(shape: Keys) -> bool:
    try:
        SCRIPT["read_outline"](json.dumps(written([shape["vertices"], *shape.get("holes", [])])))
    except ValueError:
        return False
    return True


def ring(size: int, count: int, arcs: float) -> list[list[Any]]:
    points = [[random.randint(-size, size), random.randint(-size, size)] for _ in range(count)]
    if random.random() < 0.6:
        points.sort(key=lambda at: math.atan2(at[1] - 0.1, at[0] - 0.2), reverse=pick([0, 1]))
    return [[*at, pick(BULGES)] if random.random() < arcs else at for at in points]


def any_rings(size: int) -> Keys:
    arcs = pick([0, 0, 0.3, 0.8])
    shape = {"shape": "polygon", "vertices": ring(size, random.randint(2, 7), arcs)}
    if random.random() < 0.4:
        square = [[-size, -size], [size, -size], [size, size], [-size, size]]
        shape["vertices"] = pick([shape["vertices"], square, [[size, 0, 1], [-size, 0, 1]]])
        shape["holes"] = [ring(size, random.randint(2, 6), arcs) for _ in range(pick([1, 1, 2]))]
    return shape


def outline(size: int) -> Keys:
    while not is_outline(shape := any_rings(size)):
        pass
    return shape


def other_shape() -> Keys:
    return pick(
        [
            {"r": pick([0, HALF, 1])},
            {"shape": "rectangle", "width": 2, "height": 1, "corner_radius": pick([0, HALF])},
            {"shape": "rectangle", "width": 2, "height": 2, "corner_radius": pick([HALF, 1])},
            {
                "shape": "polygon",
                "sides": pick([3, 6]),
                "side": 1,
                "corner_radius": pick([0, 0.25]),
            },
            {"a": 1, "b": HALF, "p": pick([2, 2, 4]), "t": pick([0, 1, 3])},
        ]
    )


# The definition, in floats and complex numbers


def rings_of(shape: Keys) -> list[list[tuple[complex, float]]]:
    """Each ring's vertices and bulges. An egg is a polygon, good to 1e-3."""
    if "vertices" in shape:
        rings = [shape["vertices"], *shape.get("holes", [])]
        return [[(complex(x, y), float(sum(rest))) for x, y, *rest in it] for it in rings]
    if "a" in shape:
        a, b, p, t = (float(shape.get(key, 2 * (key == "p"))) for key in "abpt")
        top = [
            complex(a * x, b * (1 - abs(x) ** p) ** (1 / p) * math.exp(-t * a * x / p))
            for x in np.sin(np.pi / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 121)))
        ]
        return [[(at, 0) for at in top + [at.conjugate() for at in top[-2:0:-1]]]]
    inset = float(shape.get("corner_radius", 0))
    if "width" in shape:
        x, y = shape["width"] / 2 - inset, shape["height"] / 2 - inset
        return [[(complex(*at), 0) for at in ((x, y), (-x, y), (-x, -y), (x, -y))]]
    if "sides" in shape:
        half = math.pi / shape["sides"]
        reach = shape["side"] / 2 / math.sin(half) - inset / math.cos(half)
        return [[(-1j * reach * np.exp(1j * half * (2 * k + 1)), 0) for k in range(shape["sides"])]]
    return [[(0j, 0)]]


def height(shape: Keys, points: Any) -> Any:
    """The distance from the boundary, positive inside, by winding numbers."""
    turn = np.exp(1j * math.radians(shape.get("theta_deg", 0)))
    points = (points - complex(shape.get("x", 0), shape.get("y", 0))) / turn
    nearest, winding = np.full(points.shape, np.inf), np.zeros(points.shape)
    for one in rings_of(shape):
        for (start, bulge), (end, _) in zip(one, one[1:] + one[:1], strict=True):
            nearest = np.minimum(nearest, abs(points - start))
            if start == end:
                continue
            along, length = (points - start) / (end - start), abs(end - start)
            winding += np.angle((points - end) / (points - start))
            if abs(bulge) < 1e-6:
                distance = abs(along - np.clip(along.real, 0, 1))
            else:
                center = complex(0.5, (1 / bulge - bulge) / 4)
                is_cut_off = (abs(along - center) < abs(center)) & (along.imag * bulge < 0)
                winding += 2 * np.pi * is_cut_off
                foot = center + (along - center) * abs(center / (along - center))
                distance = np.where(foot.imag * bulge < 0, abs(along - foot), np.inf)
            nearest = np.minimum(nearest, distance * length)
    rounding = sum(float(shape.get(key, 0)) for key in ("r", "radius", "corner_radius"))
    return np.where(np.round(winding / 2 / np.pi) % 2, nearest, -nearest) + rounding


def depth(one: Keys, other: Keys, sign: int) -> tuple[float, float]:
    """Bounds on the greatest sum of the heights. The lower one goes on among the best squares."""
    squares, half, lower, upper = np.array([0.0123457 + 0.0076543j]), 32.0, -np.inf, np.inf
    squares += complex(one["x"], one["y"])
    is_whole = True
    while half > 1e-6:
        half /= 2
        squares = np.add.outer(squares, half * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])).ravel()
        own = height(one, squares)
        sums = own + sign * height(other, squares)
        lower = max(lower, sums.max())
        # A step towards the first item loses nothing, so the greatest sum is reached in it.
        is_open = (sums + 3 * half >= lower) & (own + 1.5 * half >= 0)
        upper = lower + 3 * half if is_whole else upper
        is_whole = is_whole and is_open.sum() < 1500
        squares = squares[is_open] if is_whole else squares[np.argsort(-sums)[:30]]
    return lower, upper


# Packings


def is_valid(packing: Keys) -> bool:
    """By the script, which is given no directions."""
    certificate = written(packing) | {"certificate": 3, "pairs": []}
    certificate["container"].setdefault("center", ["0", "0"])
    every = certificate["items"]
    certificate["keep_outs"] = [it for it in every if "keep_out" in it]
    certificate["items"] = [it for it in every if not it.pop("keep_out", False)]
    try:
        SCRIPT["check"](certificate)
    except SCRIPT["Rejected"]:
        return False
    return True


def magnified(keys: Keys, factor: Fraction) -> Keys:
    def of_ring(one: list[list[Any]]) -> list[list[Any]]:
        return [[x * factor, y * factor, *bulge] for x, y, *bulge in one]

    changes = {key: Fraction(keys[key]) * factor for key in LENGTHS & keys.keys()}
    changes |= {"t": keys["t"] / factor} if "t" in keys else {}
    changes |= {"vertices": of_ring(keys["vertices"])} if "vertices" in keys else {}
    changes |= {"holes": list(map(of_ring, keys["holes"]))} if "holes" in keys else {}
    return keys | changes


def encounter() -> Iterator[tuple[Keys, Keys]]:
    """One item slides past another, a keep-out or a wall. Gives packings about where they meet,
    each with what is known of it."""
    role, is_upright = pick(["item", "item", "keep_out", "wall", "wall"]), random.random() < 0.7
    mover = outline(pick([1, 2])) if random.random() < 0.6 else other_shape()
    host = outline(4 if role == "wall" else pick([2, 3]))
    if "vertices" in mover and random.random() < 0.3:
        walls = [{"shape": "circle", "radius": 5}, {"shape": "ellipse", "a": 5, "b": 4}]
        walls += [{"shape": "rectangle", "width": 8, "height": 6}]
        host = pick(walls) if role == "wall" else other_shape()
    for shape in (mover, host):
        shape["theta_deg"] = 90 * random.randrange(4) if is_upright else random.randrange(24) * 15
    if host.get("shape") == "circle":
        del host["theta_deg"]
    gap, step = pick([0, 0, 0, HALF, 1]), pick([(1, 0), (0, -1), (1, 1), (-2, 1)])
    start = [random.randint(-2, 2), random.randint(-2, 2)]
    factor = Fraction(10) ** pick([0, 0, 0, 0, -60, 60, -3])
    far = pick([0, 0, 0, 10**9]) * factor

    def moved(by: Fraction) -> Keys:
        return mover | {"x": start[0] + by * step[0], "y": start[1] + by * step[1]}

    def packing(by: Fraction) -> Keys:
        items, container = [moved(by)], host
        if role != "wall":
            items += [host | {"x": 0, "y": 0} | ({"keep_out": True} if role != "item" else {})]
            container = {"shape": "rectangle", "width": 200, "height": 200}
        items = [magnified(item, factor) for item in items]
        return {
            "container": magnified(container, factor) | {"center": [far, 0]},
            "clearance" if role == "item" else "margin": gap * factor,
            "items": [item | {"x": item["x"] + far} for item in items],
        }

    shapes = [it for it in (mover, host) if "width" not in it and "r" not in it]
    is_rational = is_upright and all("vertices" in it or "radius" in it for it in shapes)
    is_rough = any("a" in it for it in shapes)

    def case(by: Fraction, **known: Any) -> tuple[Keys, Keys]:
        known |= {"valid": is_valid(packing(by)), "factor": float(factor)}
        if "most" not in known:
            lower, upper = depth(moved(by), host, -1 if role == "wall" else 1)
            error = 3e-3 if is_rough else 1e-7
            known |= {"least": lower + gap - error, "most": upper + gap + error}
            # The depth of a convex pair is another, and so is that beyond a convex polygon's wall.
            convex = [is_convex(it) for it in (mover, host)]
            if role != "wall" and all(convex):
                known["most"] = math.inf
            if role == "wall" and convex[1] or not any("vertices" in it for it in shapes):
                known["least"] = known["least"] if "width" not in host and is_curved(host) else 0
        return packing(by), known | {"is_rational": is_rational}

    places = [Fraction(k, 2) for k in range(0, 16, pick([1, 2]))]
    first = is_valid(packing(places[0]))
    last = next((by for by in places if is_valid(packing(by)) != first), None)
    yield case(places[0])
    if last is None:
        return
    good, bad = (last - places[1], last) if first else (last, last - places[1])
    yield from (case(good), case(bad))
    hair = (bad - good) / 10 ** pick([11, 11, 25])
    if is_rational:
        yield case(good + hair, most=3 * abs(hair))
    if not is_rough and random.random() < 0.3 or random.random() < 0.1:
        while abs(bad - good) > 1e-12:
            middle = (good + bad) / 2
            good, bad = (middle, bad) if is_valid(packing(middle)) else (good, middle)
        hair = Fraction(1, 10**10) * (1 if bad > good else -1)
        yield from (case(good - hair, most=0, is_clear=True), case(bad + hair, most=3e-10))


def is_curved(shape: Keys) -> bool:
    return "vertices" not in shape or any(len(vertex) > 2 for vertex in shape["vertices"])


def is_convex(shape: Keys) -> bool:
    """Whether a few points along each side turn one way only. Any egg counts."""
    if "vertices" not in shape or "holes" in shape:
        return "holes" not in shape
    one, points = rings_of(shape)[0], []
    for (start, bulge), (end, _) in zip(one, one[1:] + one[:1], strict=True):
        half, shares = 2 * math.atan(bulge or 1e-30), np.array([0, 1e-3, 0.5, 0.999])
        along = np.sin(half * shares) / np.sin(half) * np.exp(1j * half * (shares - 1))
        points += list(start + (end - start) * along) if start != end else []
    sides = np.roll(points, -1) - points
    return bool(abs(np.angle(np.roll(sides, -1) / sides)).sum() < 2 * np.pi + 1e-6)


def faults(report: Keys, known: Keys) -> Iterator[str]:
    if "is_outline" in known or "error" in report:
        if ("error" in report) == known.get("is_outline", True):
            yield f"the script disagrees about the rings: {report.get('error')}"
        return
    lower, upper = (report["violation"][end] / known["factor"] for end in ("lower", "upper"))
    verdict, most = report["verdict"], max(known["most"], 0)
    if verdict == ("violated" if known["valid"] else "certified"):
        yield f"{verdict}, against the script"
    if lower > most or upper < known.get("least", 0):
        yield f"[{lower}, {upper}] misses the depth"
    if upper > 2 * most + 1e-11 or math.isfinite(most) and upper > 3 * lower + 1e-11:
        yield f"[{lower}, {upper}] is too wide"
    if verdict == "undecided" and known["valid"] and (known["is_rational"] or "is_clear" in known):
        yield f"undecided, up to {upper}"


def main() -> int:
    random.seed(int(sys.argv[3]))
    cases = []
    for _ in range(int(sys.argv[4])):
        for shape in (any_rings(pick([1, 2, 3])) for _ in range(10)):
            roomy = {"shape": "rectangle", "width": 200, "height": 200}
            alone = {"container": roomy, "items": [shape | {"x": 0, "y": 0}]}
            cases.append((alone, {"is_outline": is_outline(shape)}))
        cases += encounter()
    names = [f"{number}.json" for number in range(len(cases))]
    for name, (packing, _) in zip(names, cases, strict=True):
        Path(name).write_text(json.dumps({"format": 3} | written(packing)))
    command = [OVALPACK, "verify", "--tol", "0", "--json", "--quiet", *names]
    reports = list(
        map(json.loads, subprocess.run(command, capture_output=True).stdout.splitlines())
    )
    found = [
        f"{name}: {fault}: {known}"
        for name, report, (_, known) in zip(names, reports, cases, strict=True)
        for fault in faults(report, known)
    ]
    print(*found, dict(Counter(report.get("verdict", "refused") for report in reports)), sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
