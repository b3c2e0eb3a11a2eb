#!/usr/bin/env python3
"""Rechecks a certificate from `ovalpack bound --certificate`, sharing no code with ovalpack.

Usage: check_bound.py CERTIFICATE [INSTANCE.json]

Exits with 0 if it proves its claims, with 1 if it does not or is about another instance than the
one given, and with 2 if a file cannot be read. docs/internals/bounds.md specifies version 1 of the
format and derives each bound. Numbers are read exactly. The rest is in floats, scaled so that no
item exceeds 1, and every comparison leaves room for their errors: see ROUNDING.
"""

from __future__ import annotations

import json
import math
import re
import struct
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any, BinaryIO, NamedTuple

try:
    import numpy as np
except ImportError:  # A traceback would exit with 1, as if the certificate were rejected.
    print("this script needs NumPy: pip install numpy", file=sys.stderr)
    sys.exit(2)

# exp, powers, gamma, sine and cosine are trusted to 2e-15. So each length below, which is under 4
# and comes of a few of those and under 1,000 roundings, is off by less than this.
ROUNDING = 1e-12
TURN = 1 << 24  # Angles are whole numbers of steps, of which a turn has so many.
HALF, QUARTER, STEP = TURN // 2, TURN // 4, math.tau / TURN
FINENESSES = (16, 32, 64, 128)  # A leaf is tried on ever finer grids.
DECIMAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?0*[0-9]{1,4})?"
REGULAR = {"triangle": 3, "square": 4, "pentagon": 5, "hexagon": 6, "octagon": 8}
MEASURES = ("apothem", "circumradius", "side")

Array = Any
Fields = dict[str, Any]
Point = tuple[Fraction, Fraction]
Side = tuple[Point, Point, Fraction]  # Its ends and its bulge.
Rings = tuple[tuple[Side, ...], ...]
Span = tuple[int, int]


class Rejected(Exception):
    """The certificate fails to prove something."""


def require(proved: bool, claim: str) -> None:
    if not proved:
        raise Rejected(f"not proved: {claim}")


# Reading. Each reader takes its keys out of the fields, and any that is left is refused.


def expect(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def parse(text: bytes) -> Fields:
    """A JSON object, with each number as its text."""

    def without_repeats(entries: list[tuple[str, Any]]) -> Fields:
        expect(len(dict(entries)) == len(entries), "a key is repeated")
        return dict(entries)

    return {**json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=without_repeats)}


def finish(fields: Fields, what: str) -> None:
    expect(not fields, f"{what} has the unknown keys {sorted(fields)!a}")


def listed(value: Any) -> list[Any]:
    expect(isinstance(value, list), f"{value!a} is not a list")
    return list(value)


def exact(text: str) -> Fraction:
    """A decimal, or a quotient of two."""
    is_number = isinstance(text, str) and re.fullmatch(f"{DECIMAL}(/{DECIMAL})?", text)
    expect(bool(is_number), f"{text!a} is not a number")
    above, slash, below = text.partition("/")
    return Fraction(above) / Fraction(below if slash else 1)


def whole(text: str, least: int, most: int) -> int:
    value = exact(text)
    expect(value.denominator == 1 and least <= value <= most, f"{text} is out of range")
    return int(value)


def length(text: str, least: float = 0.9e-100) -> Fraction:
    expect(least <= exact(text) <= 1.1e100, f"the length {text} is out of range")
    return exact(text)


def cross(one: Point, other: Point) -> Fraction:
    return one[0] * other[1] - one[1] * other[0]


def sides_of(corners: list[Point]) -> list[Point]:
    """The side that starts at each corner."""
    return [(x - u, y - v) for (u, v), (x, y) in pairwise(corners + corners[:1])]


def turns_of(corners: list[Point]) -> list[tuple[Point, Point]]:
    """The sides before and after each corner."""
    sides = sides_of(corners)
    return list(pairwise(sides[-1:] + sides))


def convex_corners(vertices: Any) -> tuple[Point, ...]:
    """The true corners, anticlockwise from the first that is written."""
    points = [(exact(x), exact(y)) for x, y in map(listed, listed(vertices))]
    expect(all(abs(x) + abs(y) <= 3e100 for x, y in points), "a vertex is out of range")
    points = [point for point, _ in groupby(points)]
    points = points[:-1] if points[0] == points[-1] else points
    is_straight = [cross(u, v) == 0 < u[0] * v[0] + u[1] * v[1] for u, v in turns_of(points)]
    corners = [point for point, straight in zip(points, is_straight, strict=True) if not straight]
    if cross(*turns_of(corners)[0]) < 0:
        corners[1:] = corners[:0:-1]
    # Sides that always turn left go round once if they pass the positive x direction once.
    rounds = sum(before[1] < 0 <= after[1] for before, after in turns_of(corners))
    is_convex = rounds == 1 and all(cross(*turn) > 0 for turn in turns_of(corners))
    expect(is_convex and len(corners) <= 1000, "the vertices are not a convex polygon's")
    expect(area_within(corners) >= 1e-201, "the vertices enclose too little area")
    return tuple(corners)


def take_outline(fields: Fields) -> Rings | None:
    """Takes `vertices` and `holes`, unless they are a convex polygon's. That no rings cross is
    not checked: ovalpack refuses such a shape, and no claim about one means anything."""
    rings = [listed(ring) for ring in [fields["vertices"], *listed(fields.get("holes", []))]]
    if len(rings) == 1 and all(len(listed(vertex)) == 2 for vertex in rings[0]):
        with suppress(ValueError):
            convex_corners(rings[0])
            return None
    del fields["vertices"]
    fields.pop("holes", None)
    outline = tuple(map(read_ring, rings))
    expect(ring_area(outline[0])[0] >= 1e-201, "the vertices enclose too little area")
    return outline


def read_ring(written: list[Any]) -> tuple[Side, ...]:
    """Its sides, anticlockwise, without those that have no length."""
    numbers = [[*map(exact, listed(vertex)), Fraction(0)] for vertex in written]
    is_sane = all(len(it) in (3, 4) and max(map(abs, it)) < 2e100 for it in numbers)
    expect(is_sane and all(abs(it[2]) <= 10001 for it in numbers), "a vertex is out of range")
    pairs = pairwise(numbers + numbers[:1])
    sides = [((a[0], a[1]), (b[0], b[1]), a[2]) for a, b in pairs if a[:2] != b[:2]]
    expect(len(sides) > 1, "a ring has too few vertices")
    is_reversed = ring_area(sides)[0] < 0
    return tuple(
        [(end, start, -bulge) for start, end, bulge in sides[::-1]] if is_reversed else sides
    )


def ring_area(sides: Sequence[Side]) -> tuple[Fraction, Fraction]:
    """The signed area, and a bound on its error."""
    area = error = Fraction(0)
    for start, end, bulge in sides:
        area, growth = area + cross(start, end) / 2, 1 + bulge**2
        square = (end[0] - start[0]) ** 2 + (end[1] - start[1]) ** 2
        if abs(bulge) * 1000 < 1:  # Here the formula would cancel, and its series serves.
            area += square * bulge / 3 * (1 + bulge**2 / 5)
        else:
            angle = Fraction(math.atan(bulge))
            area += square * (growth**2 * angle + bulge**3 - bulge) / (8 * bulge**2)
        error += square * growth / 10**11 if bulge else 0
    return area, error


def outline_area(rings: Rings, sign: int) -> Fraction:
    """At least the area for a `sign` of 1, and at most for -1."""
    areas, errors = zip(*map(ring_area, rings), strict=True)
    return max(Fraction(0), Fraction(areas[0] - sum(areas[1:]) + sign * sum(errors)))


def is_convex(rings: Rings) -> bool:
    def tangent(side: Side, sign: int) -> Point:
        (x, y), (u, v), bulge = side
        cos, sin = 1 - bulge**2, 2 * sign * bulge
        return (u - x) * cos - (v - y) * sin, (u - x) * sin + (v - y) * cos

    turns = [(tangent(a, 1), tangent(b, -1)) for a, b in pairwise(rings[0] + rings[0][:1])]
    bears_left = all(
        (cross(u, v), u[0] * v[0] + u[1] * v[1]) > (Fraction(0),) * 2 for u, v in turns
    )
    return len(rings) == 1 and bears_left and all(side[2] >= 0 for side in rings[0])


def take_word(fields: Fields, default: str) -> str:
    """The `shape`, where a regular polygon is "regular" and any other "vertices"."""
    word = fields.pop("shape", "polygon" if "vertices" in fields else default).strip().lower()
    if word in REGULAR and "sides" not in fields:
        word, fields["sides"] = "polygon", str(REGULAR[word])
    expect(word in ("circle", "ellipse", "egg", "rectangle", "polygon"), f"{word!a} is no shape")
    return str(word) if word != "polygon" else "vertices" if "vertices" in fields else "regular"


def take_lengths(fields: Fields, *keys: str) -> dict[str, Fraction]:
    return {key: length(fields.pop(key)) for key in keys if key in fields}


class Item(NamedTuple):
    """A shape's kind and numbers, the radius that its core is rounded by, and its rules."""

    kind: str
    numbers: tuple[Any, ...]
    rounding: Fraction
    fixed_at: tuple[Any, ...] | None
    rotations: frozenset[Fraction] | None


def read_item(fields: Fields) -> Item:
    kind, numbers = take_word(fields, "egg"), tuple[Any, ...]()
    if kind in ("circle", "ellipse", "egg"):
        p, t = exact(fields.pop("p", "2")), exact(fields.pop("t", "0"))
        radius = fields.pop("r") if "r" in fields else fields.pop("radius", None)
        a, b = (length(fields.pop(key)) if radius is None else length(radius, 0) for key in "ab")
        is_conic = p == 2 and t == 0
        expect(1 < p <= 64 and abs(t) * a <= 21, "p or t is out of range")
        expect(is_conic or (kind == "egg" and radius is None), "only an egg takes p and t")
        expect(a == b or kind != "circle", "a circle has one radius")
        is_disc = is_conic and a == b
        kind, numbers, rounding = ("disc", (), a) if is_disc else ("egg", (a, b, p, t), 0 * a)
    elif kind == "vertices" and (rings := take_outline(fields)):
        kind, numbers, rounding = "outline", rings, Fraction(0)
    else:
        rounding = length(fields.pop("corner_radius", "0"), 0)
        if kind == "regular":
            (size,) = take_lengths(fields, *MEASURES).items()
            numbers = (whole(fields.pop("sides"), 3, 1000), *size)
        elif kind == "rectangle":
            numbers = (length(fields.pop("width")), length(fields.pop("height")))
        else:
            numbers = convex_corners(fields.pop("vertices"))
    pose = tuple(exact(fields.pop(key, "0")) for key in ("x", "y", "theta", "theta_deg"))
    expect(fields.pop("sheet", "1") == "1", "an item lies on another sheet")
    is_fixed, rotations = fields.pop("fixed", False), fields.pop("rotations_deg", None)
    expect(type(is_fixed) is bool, "`fixed` is true or false")
    fields.pop("name", None)
    finish(fields, "an item")
    allowed = None if rotations is None else frozenset(map(exact, listed(rotations)))
    return Item(kind, numbers, rounding, pose if is_fixed else None, allowed)


class Instance:
    """Its container is a `kind`, an `outline`, and either a whole `size` or some `limits`."""

    def __init__(self, fields: Fields) -> None:
        whole(fields.pop("format", "1"), 1, 3)
        self.name = fields.pop("name", None)
        self.clearance, self.margin = (
            length(fields.pop(k, "0"), 0) for k in ("clearance", "margin")
        )
        self.runs = []
        for item in listed(fields.pop("items")):
            if item.get("keep_out") is True:  # Every claim holds without it.
                continue
            count = whole(item.pop("count", "1"), 1, 10**6)
            self.runs.append((read_item(item), count))
        self.written = {**fields.pop("container")}
        finish(fields, "the instance")
        fields = {
            k: v for k, v in self.written.items() if k not in ("center", "theta", "theta_deg")
        }
        self.kind, self.outline = take_word(fields, ""), tuple[Any, ...]()
        if self.kind == "regular":
            self.outline = (whole(fields.pop("sides"), 3, 1000),)
        elif self.kind == "vertices":
            rings = take_outline(fields)
            self.kind = "outline" if rings else self.kind
            self.outline = rings or convex_corners(fields.pop("vertices"))
            fields.setdefault("scale", "1")
        held = {None: "", "width": "height", "height": "width"}[fields.pop("free", None)]
        sizes, limits = {
            "regular": ([{key} for key in MEASURES], []),
            "vertices": ([{"scale"}], []),
            "outline": ([{"scale"}], []),
            "circle": ([{"radius"}], []),
            "ellipse": ([{"a", "b"}], [{"aspect"}]),
            "rectangle": (
                [{"width", "height"}],
                [{"aspect"}, {"width"}, {"height"}, {"max_width"}, {"max_height"}]
                + [{"max_width", "max_height"}],
            ),
        }[self.kind]
        keys = set(fields)
        expect(not keys or keys in sizes + limits, f"no container is sized by {sorted(keys)!a}")
        lengths = take_lengths(fields, *keys)
        self.size, self.limits = (lengths, {}) if keys in sizes else ({}, lengths)
        if held:
            self.limits = {held: self.size[held]}

    def item(self, number: int) -> Item:
        for item, count in self.runs:
            if (number := number - count) <= 0:
                return item
        raise Rejected("an item's number is past the last")

    def problem(self, with_size: bool) -> tuple[Any, ...]:
        """All that a claim is about. Only that of not fitting is about a whole size."""
        items = Counter[Item]()
        for item, count in self.runs:
            items[item] += count
        container = (self.kind, self.outline, self.limits, self.size if with_size else None)
        return container, self.clearance, self.margin, items


# Items


def root(square: Fraction) -> Fraction:
    """To 400 bits."""
    product = square.numerator * square.denominator
    return Fraction(math.isqrt(product << 800), square.denominator << 400)


def outward(side: Point) -> Point:
    """A side's unit normal, to 399 bits."""
    size = root(side[0] ** 2 + side[1] ** 2)
    x, y = (Fraction(round(part / size * 2**400), 2**400) for part in (side[1], -side[0]))
    return x, y


def about_mean(corners: list[Point]) -> list[Point]:
    x, y = (sum(axis, Fraction(0)) / len(corners) for axis in zip(*corners, strict=True))
    return [(u - x, v - y) for u, v in corners]


def area_within(corners: list[Point]) -> Fraction:
    return sum((cross(*ends) for ends in pairwise(corners + corners[:1])), Fraction(0)) / 2


def circumradius(sides: int, measure: str, size: Fraction) -> float:
    half = math.pi / sides
    return float(size) / {"apothem": math.cos(half), "side": 2 * math.sin(half)}.get(measure, 1)


def core_of(item: Item) -> list[Point]:
    """The centres of the discs in a polygon's corners, about their mean."""
    if item.kind == "regular":
        m = item.numbers[0]
        sharp = circumradius(*item.numbers)
        radius = sharp - float(item.rounding) / math.cos(math.pi / m)
        expect(radius >= -1e-12 * sharp, "the corner radius is too large")
        points = radius * np.exp(1j * (np.pi * (2 * np.arange(m) + 1) / m - np.pi / 2))
        return [(Fraction(point.real), Fraction(point.imag)) for point in points]
    corners = list(item.numbers)
    if item.kind == "rectangle":
        x, y = item.numbers
        corners = [(x, 0 * y), (x, y), (0 * x, y), (0 * x, 0 * y)]
    if not item.rounding:
        return about_mean(corners)
    centers = []
    for (x, y), (before, after) in zip(corners, turns_of(corners), strict=True):
        (a, b), (c, d) = outward(before), outward(after)
        divisor = 1 + a * c + b * d
        expect(divisor > 1e-60, "a rounded corner is too sharp")
        step = Fraction(round(2**400 / divisor), 2**400) * item.rounding
        centers.append((x - (a + c) * step, y - (b + d) * step))
    for (a, b), (c, d) in zip(sides_of(corners), sides_of(centers), strict=True):
        expect(a * c + b * d >= (a * a + b * b) / -(10**12), "the corner radius is too large")
    return about_mean(centers)


def hull_of(ring: Sequence[Side], scale: Fraction) -> Array:
    """Points of a ring's convex hull, about the mean of its vertices and its sides' middles."""
    ends = [start for start, _, _ in ring]
    middles = [((x + u + b * (v - y)) / 2, (y + v - b * (u - x)) / 2) for (x, y), (u, v), b in ring]
    ends = about_mean(ends + middles)[: len(ends)]
    corners = [complex(x * scale, y * scale) for x, y in ends]
    shares, points = np.linspace(0, 1, 2 + (1 << 17) // len(ring)), list(corners)
    for (start, end), (_, _, bulge) in zip(pairwise(corners + corners[:1]), ring, strict=True):
        # Leaving out an arc only shrinks the hull. One that is all but a circle would cancel.
        if 1e-9 < bulge < 20:
            half = 2 * math.atan(bulge)
            steps = np.sin(half * shares) / math.sin(half) * np.exp(1j * half * (shares - 1))
            points += list(start + (end - start) * steps)
    points.sort(key=lambda point: (point.real, point.imag))
    hull: list[complex] = []
    for chain in (points, points[::-1]):
        first = len(hull)
        for point in chain:
            while (
                len(hull) > first + 1
                and ((hull[-1] - hull[-2]).conjugate() * (point - hull[-1])).imag <= 0
            ):
                hull.pop()
            hull.append(point)
        hull.pop()
    return np.array(hull)


def area_of(item: Item) -> float:
    """At most the area, but for rounding."""
    if item.kind == "outline":
        return float(outline_area(item.numbers, -1))
    if item.kind == "egg":
        a, b, p, t = map(float, item.numbers)
        if item.numbers[2] == 2:
            return math.pi * a * b * (1 + (t * a) ** 2 / 32 + (t * a) ** 4 / 3072)
        return 4 * a * b * math.gamma(1 + 1 / p) ** 2 / math.gamma(1 + 2 / p)
    core, radius = core_of(item) if item.kind != "disc" else [], float(item.rounding)
    if core and all(cross(*turn) > 0 for turn in turns_of(core)):
        area, perimeter = area_within(core), math.fsum(math.hypot(*side) for side in sides_of(core))
    else:  # A side has vanished, so only a diagonal is counted.
        area, perimeter = Fraction(0), 2 * max((math.dist(q, core[0]) for q in core), default=0)
    return float(area) + perimeter * radius + math.pi * radius**2


class Body:
    """Points of an item's convex core, which holds the origin. A disc's `order` of turns is 0."""

    def __init__(self, item: Item, scale: Fraction) -> None:
        self.order, self.has_mirror, points = 0, item.kind != "vertices", np.zeros(1, complex)
        if item.kind == "egg":
            points = self.egg(*item.numbers) * float(scale)
        elif item.kind == "outline":
            self.order, self.has_mirror, points = 1, False, hull_of(item.numbers[0], scale)
        elif item.kind != "disc":
            points = np.array([complex(x * scale, y * scale) for x, y in core_of(item)])
            self.order = item.numbers[0] if item.kind == "regular" else 1
            if item.kind == "rectangle":
                self.order = 4 if item.numbers[0] == item.numbers[1] else 2
        self.rounding, self.reach = float(item.rounding * scale), float(abs(points).max())
        # If every edge passes the origin on its left, at least r away, the hull holds that disc.
        some = np.round(points[:: 1 + len(points) // 4096] * 2.0**60) / 2.0**60
        edges = np.roll(some, -1) - some
        distances = (some.conj() * edges).imag[edges != 0] / abs(edges[edges != 0])
        self.inradius = max(0.0, float(distances.min())) if len(distances) else 0.0
        edges = np.roll(points, -1) - points
        is_kept = abs(edges) >= 1e-13 * abs(edges).max()
        normals = np.angle(edges[is_kept] * -1j) % math.tau
        self.normals, self.points = np.sort(normals), points[is_kept][np.argsort(normals)]

    def egg(self, a: Fraction, b: Fraction, p: Fraction, t: Fraction) -> Array:
        """One that may not be convex gives the undistorted one inside it."""
        rays = np.exp(1j * (np.arange(1 << 18) + 0.5) * (math.tau / (1 << 18)))
        unit = rays / (abs(rays.real) ** float(p) + abs(rays.imag) ** float(p)) ** float(1 / p)
        taper, is_convex = float(t * a / p), t == 0 or (p == 2 and abs(t * a) * 10**5 <= 161185)
        self.order = 2 if not is_convex else 1 if t else 4 if a == b else 2
        heights = np.exp(-taper * unit.real if is_convex else -abs(taper))
        return float(a) * unit.real + 1j * float(b) * unit.imag * heights

    def extreme(self, normals: Array) -> Array:
        """Some of its points. That they are the farthest makes bounds sharp, not true."""
        return self.points[np.searchsorted(self.normals, normals % math.tau) % len(self.points)]

    def deviation(self, points: Array, spacing: float, axis: int) -> Array:
        """Between neighbouring turns, the core comes this near the chord between these points."""
        return spacing * abs(np.diff(points, axis=axis)) / 4 + spacing**3 * self.reach / 20


# Containers


class Room:
    """The container that a claim says is too small, upright about the origin, times `scale`."""

    def __init__(self, instance: Instance, score: Fraction | None, scale: Fraction) -> None:
        """With a `score` it has that circumradius or area, and otherwise the instance's size."""
        self.kind, self.is_free, unit_area = instance.kind, False, 4.0
        self.walls = [(1 + 0j, 1.0), (1j, 1.0), (-1 + 0j, 1.0), (-1j, 1.0)]  # Normal and distance.
        self.order, self.has_mirror, self.unit_reach = 2, self.kind != "vertices", 1.0
        if self.kind == "regular":
            (m,) = instance.outline
            self.order, unit_area = m, m * math.sin(math.tau / m) / 2
            self.walls = [(cis(math.tau * k / m), math.cos(math.pi / m)) for k in range(m)]
        elif self.kind == "vertices":
            corners = about_mean(list(instance.outline))
            self.order, self.walls, unit_area = 1, [], float(area_within(corners))
            self.unit_reach = max(math.hypot(*corner) for corner in corners)
            for corner, side in zip(corners, sides_of(corners), strict=True):
                distance = cross(corner, side) / root(side[0] ** 2 + side[1] ** 2)
                self.walls.append((complex(*outward(side)), float(distance)))
        elif self.kind != "rectangle":
            self.walls, unit_area = [], math.pi
        self.unit_area, size, limits = unit_area, instance.size, instance.limits
        across, aspect = limits.get("width") or limits.get("height"), limits.get("aspect", 1)
        if score is None:
            require(bool(size), "the container has a whole size")
            ends = [size.get("width") or size.get("a"), size.get("height") or size.get("b")]
            x, y = (end or next(iter(size.values())) for end in ends)
            aspect, share = x / y, Fraction(1, 2) if self.kind == "rectangle" else 1
            self.x, self.y = float(x * share * scale), float(y * share * scale)
            if self.kind == "regular":
                self.x = self.y = circumradius(self.order, next(iter(size)), x * scale)
        elif self.kind in ("regular", "circle"):
            self.x = self.y = float(score * scale)
        elif across:
            self.x, self.y, aspect = float(score / across / 2 * scale), float(across / 2 * scale), 0
        else:
            self.is_free = self.kind != "vertices" and "aspect" not in limits
            self.y = float(root(score / aspect / Fraction(unit_area)) * scale)
            self.x = self.y * float(aspect)
        if aspect == 1 and not self.is_free:
            self.order = {"rectangle": 4, "circle": 0, "ellipse": 0}.get(self.kind, self.order)
        # Larger by more than their errors. A strip's fixed side has only one rounding.
        self.x, self.y = self.x * (1 + ROUNDING), self.y * (1 + (ROUNDING if aspect else 1e-15))
        require(1e-250 < min(self.x, self.y) and max(self.x, self.y) < 1e250, "a size in range")

    def stretches(self, skew: int) -> tuple[float, float]:
        growth = math.exp(skew * STEP) if self.is_free else 1.0
        return self.x * growth, self.y / growth

    def reach(self, skew: int) -> float:
        """The circumradius, which rises with the skew."""
        x, y = self.stretches(skew)
        return math.hypot(x, y) if self.kind == "rectangle" else max(x, y) * self.unit_reach

    def normal(self, wall: int) -> complex:
        require(wall < (len(self.walls) or TURN), "a loaded wall exists")
        return self.walls[wall][0] if self.walls else cis(wall * STEP)

    def distance(self, wall: int, skew: int) -> float:
        (x, y), normal = self.stretches(skew), self.normal(wall)
        if not self.walls:
            return math.hypot(x * normal.real, y * normal.imag)
        return self.walls[wall][1] * (y if self.kind == "rectangle" and wall % 2 else x)

    def grown_area(self, growth: float) -> float:
        """At least the area once every wall has moved outward by `growth`."""
        if self.kind == "rectangle":
            return 4 * max(0, self.x + growth) * max(0, self.y + growth)
        distances = [distance * self.x for _, distance in self.walls] or [self.x, self.y]
        factor = max(0, *(1 + growth / distance for distance in distances))
        return self.unit_area * (self.x * factor) * (self.y * factor)


def cis(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))


def check_area(instance: Instance, room: Room) -> None:
    """Free items grow by up to half the clearance, and gain at least as much area as discs."""
    growth = (
        min(instance.clearance / 2, instance.margin) if room.is_free else instance.clearance / 2
    )
    growths = [0 if item.fixed_at else growth for item, _ in instance.runs]
    needed = math.fsum(
        count * (math.sqrt(area_of(item)) + math.sqrt(math.pi) * own) ** 2
        for (item, count), own in zip(instance.runs, growths, strict=True)
    )
    moved = max(0 if item.fixed_at else growth - instance.margin for item, _ in instance.runs)
    is_too_small = room.grown_area(float(moved)) * (1 + ROUNDING) + 1e-300 < needed
    require(is_too_small, "the items' area exceeds the container's")


# Trees


@lru_cache(maxsize=4096)
def offsets(width: int, fineness: int) -> Array:
    """A grid's angles, from the middle of a span. They are at most 1/64 turn apart."""
    cells = fineness * math.ceil(width * 4 / TURN) if width else 1
    return np.linspace(-width * STEP / 2, width * STEP / 2, cells + 1)


def at_nodes(cells: Array, axis: int) -> Array:
    """For each node, the greater value of the cells on its two sides."""
    cells = np.moveaxis(cells, axis, 0)
    padded = np.concatenate([cells[:1], cells, cells[-1:]])
    return np.moveaxis(np.maximum(padded[:-1], padded[1:]), 0, axis)


@lru_cache(maxsize=20000)
def extents(body: Body, normal: complex, span: Span, fineness: int) -> Array:
    """Values whose interpolant is below the core's extent along a normal, over its angle."""
    grid = offsets(span[1] - span[0], fineness)
    seen = normal * np.exp(-1j * (sum(span) * STEP / 2 + grid))
    # Where a side faces the wall at an end of the span, take the corner that stays the farthest.
    points = body.extreme(np.angle(seen) + 1e-6 * grid)
    return (points * seen.conj()).real - at_nodes(body.deviation(points, grid[1] - grid[0], 0), 0)


@lru_cache(maxsize=20000)
def contacts(one: Body, other: Body, gap: float, spans: tuple[Span, Span], fineness: int) -> Array:
    """Values whose interpolant is below the reach along x of the two turned cores' sum, once that
    is grown by the gap."""
    grids = [offsets(hi - lo, fineness) for lo, hi in spans]
    a, b = (sum(span) * STEP / 2 + grid for span, grid in zip(spans, grids, strict=True))
    a, b, spacings = a[:, None], b[None, :], [grid[1] - grid[0] for grid in grids]
    inner, first, second = (
        one.inradius + other.inradius + gap - ROUNDING,
        *map(np.exp, (1j * a, 1j * b)),
    )
    if inner <= 0 or one.order == other.order == 0:
        return np.full((a.size, b.size), max(inner, 0))

    def witness(normals: Array) -> tuple[Array, Array, Array]:
        p, q = one.extreme(normals - a), other.extreme(normals - b)
        return p, q, first * p + second * q + (gap * np.exp(1j * normals) if gap else 0)

    # Any mixture of two witnesses is one. Bisection only finds two whose mixture lies on the axis.
    # Each end is kept as it was tried, since a rounding could put it across a side's normal.
    start, width = np.full((a.size, b.size), -math.pi / 2), math.pi
    end = -start
    while width > min((spacing for spacing in spacings if spacing), default=STEP) / 8:
        width, middle = width / 2, (start + end) / 2
        is_low = witness(middle)[2].imag <= 0
        start, end = np.where(is_low, middle, start), np.where(is_low, end, middle)
    below, above = witness(start), witness(end)
    share = np.clip(-below[2].imag / np.maximum(above[2].imag - below[2].imag, 1e-300), 0, 1)
    p, q, total = (low + share * (high - low) for low, high in zip(below, above, strict=True))
    down, along = one.deviation(p, spacings[0], 0), other.deviation(q, spacings[1], 1)
    cells = np.maximum(down[:, :-1], down[:, 1:]) + np.maximum(along[:-1], along[1:])
    deviation = at_nodes(at_nodes(cells, 0), 1) + abs(total.imag).max() + ROUNDING
    values = total.real * inner / (inner + deviation)
    return values if values.min() >= 0.6 * inner else np.full(values.shape, inner)


class Tree:
    """Some of the items, each free to move and turn, in the container that a claim is about."""

    def __init__(self, instance: Instance, score: Fraction | None, fields: Fields) -> None:
        numbers = [whole(text, 1, 10**9) for text in listed(fields.pop("items"))]
        require(1 <= len(set(numbers)) == len(numbers) <= 32, "1 to 32 distinct items are named")
        scale = exact(fields.pop("scale"))
        require(1e-121 < scale < 1e121, "the scale is in range")
        self.room, self.bodies, self.runs = Room(instance, score, scale), list[Body](), list[int]()
        items = [instance.item(number) for number in numbers]
        are_convex = all(item.kind != "outline" or is_convex(item.numbers) for item in items)
        require(are_convex or len(items) == 1, "only a lone item may grow to its hull")
        self.is_fixed = [item.fixed_at is not None for item in items]
        for _, equal in groupby(items, lambda item: (item[:3], item.fixed_at is None)):
            run = list(equal)
            self.runs += [len(self.bodies)] * len(run)
            self.bodies += [Body(run[0], scale)] * len(run)
        self.clearance, self.margin = (
            float(instance.clearance * scale),
            float(instance.margin * scale),
        )
        largest = max(body.reach + body.rounding for body in self.bodies)
        require(largest + self.clearance + self.margin <= 1, "no item exceeds 1 at this scale")
        self.pairs = [(i, j) for j in range(len(items)) for i in range(j)]

    def wall_gap(self, index: int) -> float:
        return self.bodies[index].rounding + (0 if self.is_fixed[index] else self.margin)

    def pair_gap(self, i: int, j: int) -> float:
        clearance = 0 if self.is_fixed[i] and self.is_fixed[j] else self.clearance
        return self.bodies[i].rounding + self.bodies[j].rounding + clearance

    def needed_box(self) -> list[Span]:
        """Some image of every packing has its angles, bearings and skew in these ranges."""
        room, count, leaders = self.room, len(self.bodies), self.runs.count(0)
        has_mirror = room.has_mirror and all(body.has_mirror for body in self.bodies)

        def period(order: int) -> Span:
            return 0, -(-TURN // order) if order else 0

        angles = [period(body.order) for body in self.bodies]
        if count == 1:
            angles = [min(angles[0], period(room.order))]
        bearings = dict.fromkeys(self.pairs, (-HALF, HALF))
        for i, j in self.pairs:  # Equal items are numbered from left to right.
            if self.runs[i] == self.runs[j] and (leaders > 1 or i > 1):
                bearings[i, j] = (-QUARTER, QUARTER)
        if leaders == 1 < count:
            bearings[0, 1] = period(room.order * (2 if has_mirror else 1))
        elif room.order == 0 and count > 1:  # The two leaders that are farthest apart lie level.
            bearings[0, leaders - 1] = (0, 0)
        if has_mirror and (leaders > 1 or room.order == 0):
            for j in [j for j in range(1, count) if bearings[0, j] != (0, 0)][:1]:
                bearings[0, j] = (0, bearings[0, j][1])
        skew = 0
        if room.is_free:  # The short half-axis is at least the radius of any disc inside.
            radius = max(body.inradius + self.wall_gap(k) for k, body in enumerate(self.bodies))
            require(radius > 2 * ROUNDING, "the items need some width")
            skew = max(0, math.ceil(math.log(room.y / (radius - ROUNDING)) / STEP) + 1)
        return [*angles, *bearings.values(), (0, skew)]

    def check(self, box: list[Span], file: BinaryIO) -> int:
        """Reads the tree of a box, and gives the number of its leaves."""

        def read(layout: str) -> tuple[int, ...]:
            data = file.read(struct.calcsize("<" + layout))
            require(len(data) == struct.calcsize("<" + layout), "the tree, which ends too soon")
            return struct.unpack("<" + layout, data)

        needed = self.needed_box()
        limits = [(0, TURN)] * len(self.bodies) + [(-TURN, TURN)] * len(self.pairs) + [(0, 1 << 29)]
        require(len(box) == len(needed), "the box has a range for each variable")
        for place, ((lo, hi), inner, outer) in enumerate(zip(box, needed, limits, strict=True)):
            holds = outer[0] <= lo <= inner[0] and inner[1] <= hi <= outer[1]
            require(holds, f"symmetry confines variable {place} to the range from {lo} to {hi}")
        boxes, leaves = [box], 0
        while boxes:
            box, (place, count) = boxes.pop(), read("HB")
            if place == 0xFFFE:
                leaves += 1
                require(self.is_ring(box, count, read("3B")), f"leaf {leaves} is a ring")
                continue
            if place == 0xFFFF:
                (pairs,), leaves = read("B"), leaves + 1
                loads = [read("II") for _ in range(count)], [read("H4i") for _ in range(pairs)]
                holds = any(self.is_refuted(box, *loads, fineness) for fineness in FINENESSES)
                require(holds, f"leaf {leaves} holds no packing")
                continue
            require(place < len(box), "a split is of a variable")
            ends = [box[place][0], *read(f"{count}i"), box[place][1]]
            require(ends == sorted(ends), "a split lies within its range")
            boxes += [[*box[:place], part, *box[place + 1 :]] for part in pairwise(ends)][::-1]
        return leaves

    def is_ring(self, box: list[Span], hub: int, rim: tuple[int, ...]) -> bool:
        """Whether three items lie all round the hub, each farther from it than from the centre."""
        require(hub not in rim and max(hub, *rim) < len(self.bodies), "a ring's items exist")
        wedges = []
        for index in rim:
            lo, hi = box[len(self.bodies) + self.pairs.index((min(hub, index), max(hub, index)))]
            wedges.append((lo + (0 if hub < index else HALF), hi - lo))
            own = self.bodies[index].inradius
            nearest = self.bodies[hub].inradius + own + self.pair_gap(hub, index)
            if self.room.reach(box[-1][1]) - own - self.wall_gap(index) >= nearest - ROUNDING:
                return False
        steps = [
            ((lo - last) % TURN, width) for (last, _), (lo, width) in pairwise(wedges + wedges[:1])
        ]
        return sum(step for step, _ in steps) == TURN and max(map(sum, steps)) <= HALF

    def is_refuted(self, box: list[Span], walls: list[Any], pairs: list[Any], fine: int) -> bool:
        """Whether the loads do more work on any packing in the box than the walls have room for."""
        room, count, reach = self.room, len(self.bodies), self.room.reach(box[-1][1])
        grids = [offsets(hi - lo, 4 * fine) for lo, hi in box[:count]]
        forces: list[list[complex]] = [[] for _ in range(count)]
        works, terms, offers, weight = [0 * grid for grid in grids], [], [], 0
        for code, force in walls:
            index, wall = divmod(code, TURN)
            require(index < count, "a loaded item exists")
            forces[index].append(-force * room.normal(wall))
            if self.bodies[index].order:
                works[index] += force * extents(
                    self.bodies[index], room.normal(wall), box[index], 4 * fine
                )
            terms.append(force * self.wall_gap(index))
            offers.append([force * room.distance(wall, skew) for skew in box[-1]])
            weight += force
        for pair, x, y, *torques in pairs:
            require(pair < len(self.pairs), "a loaded pair exists")
            terms.append(self.least_work(box, pair, complex(x, y), torques, reach, fine))
            for index, sign, torque in zip(self.pairs[pair], (-1, 1), torques, strict=True):
                forces[index].append(sign * complex(x, y))
                works[index] -= torque * grids[index]
            weight += abs(x) + abs(y) + sum(map(abs, torques))
        for own, work in zip(forces, works, strict=True):
            net = math.hypot(math.fsum(f.real for f in own), math.fsum(f.imag for f in own))
            terms += [work.min(), -net * reach]
        offered = max(math.fsum(offer[end] for offer in offers) for end in (0, 1))
        return math.fsum(terms) > offered + weight * (ROUNDING + 2e-14 * reach)

    def least_work(
        self,
        box: list[Span],
        pair: int,
        force: complex,
        torques: list[int],
        reach: float,
        fine: int,
    ) -> float:
        """At most force . offset + torques . angles, for a pair that does not overlap."""
        (i, j), (lo, hi) = self.pairs[pair], box[len(self.bodies) + pair]
        require(hi - lo <= HALF, "a loaded pair's wedge is at most half a turn")
        one, other, gap = self.bodies[i], self.bodies[j], self.pair_gap(i, j)
        widths = [box[index][1] - box[index][0] for index in (i, j)]
        turning = torques[0] * offsets(widths[0], fine)[:, None] + torques[1] * offsets(
            widths[1], fine
        )
        least, pull = math.inf, 0.0
        for ray in {lo, hi, lo if hi - lo <= QUARTER else (lo + hi) // 2}:
            push, work = (force * cis(-ray * STEP)).real, turning.min()
            if push > 0:
                a, b = (box[i][0] - ray) % TURN, (box[j][0] + HALF - ray) % TURN
                a, b = a if one.order else 0, b if other.order else 0
                spans = (a, a + widths[0]), (b, b + widths[1])
                plain = work + push * (one.inradius + other.inradius + gap - ROUNDING)
                work = max(plain, (turning + push * contacts(one, other, gap, spans, fine)).min())
            least, pull = min(least, work), max(pull, -push)
        return least - 3 * reach * pull


# The certificate


def check_claim(fields: Fields, instance: Instance, file: BinaryIO) -> str:
    claim, method, score = fields.pop("claim"), fields.pop("method"), None
    expect(claim in ("lower-bound", "does-not-fit"), f"the claim {claim!a} is unknown")
    expect(method in ("area", "tree"), f"the method {method!a} is unknown")
    text = "the items do not fit in the container at its given size"
    if claim == "lower-bound":
        measure, value = fields.pop("measure"), fields.pop("value")
        own = "circumradius" if instance.kind in ("regular", "circle") else "area"
        score, text = exact(value), f"no packing has a smaller {own} than {value}"
        require(measure == own and 0 <= score < 1e250, f"{text}, in the container's own measure")
    if instance.kind == "outline":
        finish(fields, "a claim in an outline, which is by area,")
        given = outline_area(instance.outline, 1) * instance.size["scale"] ** 2
        needed = math.fsum(count * area_of(item) for item, count in instance.runs)
        room = float(given if score is None else score) * (1 + ROUNDING)
        require(method == "area" and (room < needed or score == 0), "the items' area is greater")
        return f"proved: {text}, by the items' area"
    if method == "area":
        finish(fields, "a claim")
        if score != 0:
            check_area(instance, Room(instance, score, Fraction(1)))
        return f"proved: {text}, by the items' area"
    tree, spans = Tree(instance, score, fields), map(listed, listed(fields.pop("box")))
    box = [(whole(lo, -(2**31), 2**31), whole(hi, -(2**31), 2**31)) for lo, hi in spans]
    finish(fields, "a claim")
    return f"proved: {text}, by {tree.check(box, file)} leaves on {len(tree.bodies)} of the items"


def check(file: BinaryIO, other: Instance | None) -> str:
    header = parse(file.readline())
    expect("bound_certificate" in header, "its first line has no key bound_certificate")
    version = header.pop("bound_certificate")
    expect(version == "1", f"version {version!a} is unknown: this script reads 1")
    instance, claims = Instance({**header.pop("instance")}), listed(header.pop("claims"))
    finish(header, "the certificate")
    require(bool(claims), "anything")
    if other is not None:
        with_size = any(claim["claim"] == "does-not-fit" for claim in claims)
        if other.problem(with_size) != instance.problem(with_size):
            raise Rejected("it is about other items, rules or another container than those given")
    lines = [check_claim({**claim}, instance, file) for claim in claims]
    require(not file.read(1), "whatever follows the last tree")
    gaps = f"clearance: {instance.clearance}, margin: {instance.margin}"
    items = f"items: {sum(count for _, count in instance.runs)}, {gaps}"
    return "\n".join([*lines, f"container: {json.dumps(instance.written)}", items])


def main() -> int:
    if len(sys.argv) not in (2, 3) or sys.argv[1] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)
    np.seterr(over="raise", invalid="raise", divide="raise")
    faults = (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError)
    name, what, other = sys.argv[-1], "an instance in ovalpack's JSON", None
    try:
        if len(sys.argv) == 3:
            with open(name, "rb") as file:
                other = Instance(parse(file.read()))
        name, what = sys.argv[1], "a bound's certificate"
        with open(0 if name == "-" else name, "rb") as file:
            verdict = check(file, other)
    except Rejected as reason:
        print(f"{name}: rejected: {reason}", file=sys.stderr)
        return 1
    except (*faults, RecursionError) as error:
        print(f"{name}: not {what}: {error!r}", file=sys.stderr)
        return 2
    sys.stdout.write(verdict + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
