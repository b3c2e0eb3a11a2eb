#!/usr/bin/env python3
"""Rechecks a certificate from `ovalpack verify --certificate`, sharing no code with ovalpack.

Usage: check_certificate.py CERTIFICATE.json [PACKING.json]

Exits with 0 if it proves that no two items overlap, that none sticks out and that its rules hold,
with 1 if it does not, and with 2 if it cannot be read. docs/reference/certificate.md specifies the
format, and it and docs/internals/proof.md derive each bound. All arithmetic is on exact fractions,
but for `enclose`, and for boxes whose floats are rounded outward.
Given a packing, as ovalpack writes JSON, it also exits with 1 unless the certificate is about it.
"""

from __future__ import annotations

import heapq
import json
import math
import re
import sys
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count, islice, product, repeat
from typing import Any

try:
    from mpmath import mp
except ImportError:  # A traceback would exit with 1, as if the certificate were rejected.
    print("this script needs mpmath: pip install mpmath", file=sys.stderr)
    sys.exit(2)

MAX_HALVINGS = 1 << 19
FINEST = Fraction(1, 1 << 80)  # No cover is refined beyond this share of a curve's size.
PRECISIONS = (128, 1024, 16384)
OVERSHOOT = Fraction("1e-12")  # The greatest corner radius may be irrational, and so rounded up.
DECIMAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?0*[0-9]{1,4})?"
POSE_AND_RULES = {"x", "y", "theta", "theta_deg", "fixed", "rotations_deg"}
ZERO, HALF, ONE = Fraction(0), Fraction(1, 2), Fraction(1)


class Rejected(Exception):
    """The certificate fails to prove something."""


def require(proved: bool, claim: str) -> None:
    if not proved:
        raise Rejected(f"not proved: {claim}")


# Arithmetic


class Interval:
    """The reals from `lo` to `hi`. A single number stays exact, so touching can be proved."""

    bits = PRECISIONS[0]

    def __init__(self, lo: Fraction, hi: Fraction | None = None) -> None:
        self.lo, self.hi = lo, lo if hi is None else hi
        if self.lo != self.hi:  # Rounding outward keeps the fractions short.
            larger = max(-self.lo, self.hi)
            size = larger.numerator.bit_length() - larger.denominator.bit_length()
            scale = 1 << max(0, self.bits - size)
            self.lo = Fraction(self.lo.numerator * scale // self.lo.denominator, scale)
            self.hi = Fraction(-(-self.hi.numerator * scale // self.hi.denominator), scale)

    def __neg__(self) -> Interval:
        return Interval(-self.hi, -self.lo)

    def __abs__(self) -> Interval:
        return Interval(max(self.lo, -self.hi, ZERO), max(-self.lo, self.hi))

    def __add__(self, other: Interval | Fraction) -> Interval:
        other = interval(other)
        return Interval(self.lo + other.lo, self.hi + other.hi)

    def __sub__(self, other: Interval | Fraction) -> Interval:
        other = interval(other)
        return Interval(self.lo - other.hi, self.hi - other.lo)

    def __mul__(self, other: Interval | Fraction) -> Interval:
        products = [one * another for one in self.ends() for another in interval(other).ends()]
        return Interval(min(products), max(products))

    def __truediv__(self, other: Interval | Fraction) -> Interval:
        other = interval(other)
        require(other.lo > 0, "a divisor is positive")
        return self * Interval(1 / other.hi, 1 / other.lo)

    def ends(self) -> tuple[Fraction, ...]:
        return (self.lo,) if self.lo == self.hi else (self.lo, self.hi)

    def sqrt(self) -> Interval:
        """The root of a value that is known not to be negative. A rational root stays exact."""

        def root(end: Fraction, up: bool) -> Fraction:
            square = max(0, end.numerator) * end.denominator << 2 * self.bits
            whole = math.isqrt(square)
            return Fraction(whole + (up and whole**2 < square), end.denominator << self.bits)

        return Interval(root(self.lo, False), root(self.hi, True))

    def exp(self) -> Interval:
        return Interval(enclose(mp.exp, self.lo).lo, enclose(mp.exp, self.hi).hi)

    def power(self, exponent: Fraction) -> Interval:
        """A positive power of a positive number, or of exactly 0."""
        if self.lo == self.hi == 0:
            return self
        require(self.lo > 0, "a base is positive")
        return (Interval(enclose(mp.log, self.lo).lo, enclose(mp.log, self.hi).hi) * exponent).exp()


Point = tuple[Interval, Interval]
Angle = tuple[Fraction, Fraction]  # So many radians, plus so many times pi.
UPRIGHT = (ZERO, ZERO)


def interval(value: Interval | Fraction) -> Interval:
    return value if isinstance(value, Interval) else Interval(value)


def to_mpmath(value: Fraction) -> Any:
    return mp.mpf(value.numerator) / value.denominator


def enclose(function: Callable[[Any], Any], x: Fraction) -> Interval:
    """Holds exp, log or cos of x. mpmath works to 64 more bits than are relied on."""
    bits = Interval.bits
    with mp.workprec(bits + 64 + int(abs(x)).bit_length()):
        scaled = int(mp.ldexp(function(to_mpmath(x)), bits))
    error = 2 + (abs(scaled) >> bits)
    return Interval(Fraction(scaled - error, 1 << bits), Fraction(scaled + error, 1 << bits))


def unit(angle: Angle, half_turns: Fraction = ZERO) -> Point:
    """The cosine and sine of an angle plus so many times pi, exactly where they are rational."""
    radians, rest = angle[0], angle[1] + half_turns
    return cosine(radians, rest % 2, Interval.bits), cosine(
        radians, (rest - HALF) % 2, Interval.bits
    )


@cache
def cosine(radians: Fraction, half_turns: Fraction, _bits: int) -> Interval:
    halves = {0: 2, 2: 1, 3: 0, 4: -1, 6: -2, 8: -1, 9: 0, 10: 1}
    if radians == 0 and 6 * half_turns in halves:
        return Interval(halves[int(6 * half_turns)] * HALF)
    return enclose(lambda x: mp.cos(x + mp.pi * to_mpmath(half_turns)), radians)


def dot(one: Point, other: Point) -> Interval:
    return one[0] * other[0] + one[1] * other[1]


def cross(one: Point, other: Point) -> Interval:
    return one[0] * other[1] - one[1] * other[0]


def norm(point: Point) -> Interval:
    return dot(point, point).sqrt()


def turned(point: Point, axis: Point) -> Point:
    """The point turned by the angle whose cosine and sine are `axis`."""
    return turned_back(point, (axis[0], -axis[1]))


def turned_back(point: Point, axis: Point) -> Point:
    return dot(axis, point), cross(axis, point)


def stays_behind(bounds: Iterable[Interval], gap: Fraction, square: Interval) -> bool:
    """Whether one of the bounds proves that their true value is at most -gap * sqrt(square)."""
    needed = square * gap**2
    for bound in bounds:
        if bound.hi <= 0 and bound.hi**2 >= needed.hi:
            return True
        if bound.lo > 0 or bound.lo**2 < needed.lo:
            return False
    return False


def is_proved(claim: Callable[..., bool], items: list[Item], *arguments: Any) -> bool:
    """Tries a claim on some items, and tries again with more bits if none of them is an egg."""
    try:
        for bits in PRECISIONS:
            Interval.bits = bits
            if claim(*items, *arguments):
                return True
            is_costly = claim is are_apart and bits > PRECISIONS[0]
            if is_costly or any(isinstance(item, Egg) for item in items):
                break
        return False
    finally:
        Interval.bits = PRECISIONS[0]


# Regions. Their corners are rational, so each question about them has an exact answer.


@dataclass(frozen=True, order=True, slots=True)
class Vector:
    x: Fraction
    y: Fraction

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: Fraction | int) -> Vector:
        return Vector(self.x * factor, self.y * factor)

    def left(self) -> Vector:
        return Vector(-self.y, self.x)

    def dot(self, other: Vector) -> Fraction:
        return self.x * other.x + self.y * other.y

    def cross(self, other: Vector) -> Fraction:
        return self.x * other.y - self.y * other.x

    def square(self) -> Fraction:
        return self.dot(self)

    def point(self) -> Point:
        return Interval(self.x), Interval(self.y)


Box = tuple[Any, Any, Any, Any]  # Its left, right, bottom and top.


def box_around(boxes: Iterable[Box], pad: Fraction = ZERO) -> Box:
    """A box of floats that holds some boxes, and all within `pad` of them."""

    def up(value: Fraction | float) -> float:
        return math.nextafter(float(value), math.inf)

    left, right, bottom, top = zip(*boxes, strict=True)
    ends = [up(up(end) + up(pad)) for end in (-min(left), max(right), -min(bottom), max(top))]
    return -ends[0], ends[1], -ends[2], ends[3]


def boxes_meet(one: Box, other: Box) -> bool:
    return all(one[k] <= other[k + 1] and other[k] <= one[k + 1] for k in (0, 2))


def meeting_boxes(boxes: list[Box]) -> Iterator[tuple[int, int]]:
    """The places i < j of each two boxes that meet."""
    ordered = sorted((*box, place) for place, box in enumerate(boxes))
    for index, (_, right, bottom, top, one) in enumerate(ordered):
        for later in range(index + 1, len(ordered)):
            left, _, other_bottom, other_top, other = ordered[later]
            if left > right:
                break
            if other_bottom <= top and bottom <= other_top:
                yield min(one, other), max(one, other)


def surd(a: Fraction, b: Fraction, square: Fraction) -> Fraction:
    """A number with the sign of a + b sqrt(square)."""
    return a * abs(a) + b * abs(b) * square


class Side:
    """A segment, an arc or a single point: where `level` is 0 and none of `limits` is negative."""

    def __init__(self, start: Vector, end: Vector, bulge: Fraction = ZERO) -> None:
        self.start, self.end, self.bulge = start, end, bulge
        self.chord = chord = end - start if start != end else Vector(ONE, ZERO)
        sagitta = ZERO  # No point is farther than this from the chord.
        if bulge:
            self.center = (start + end) * HALF + chord.left() * ((1 / bulge - bulge) / 4)
            self.square = (start - self.center).square()  # Of the radius.
            sagitta = abs(bulge) * (abs(chord.x) + abs(chord.y)) / 2
        self.box = box_around([(at.x, at.x, at.y, at.y) for at in (start, end)], sagitta)

    def reversed(self) -> Side:
        return Side(self.end, self.start, -self.bulge)

    def level(self, at: Vector) -> Fraction:
        if self.bulge:
            return (at - self.center).square() - self.square
        return self.chord.cross(at - self.start)

    def limits(self, at: Vector) -> list[Fraction]:
        """Linear functions: an arc lies to one side of its chord, a segment between its ends."""
        if self.bulge:
            return [(at - self.start).cross(self.chord) * self.bulge]
        return [(at - self.start).dot(self.chord), (self.end - at).dot(self.chord)]

    def holds(self, at: Vector) -> bool:
        return self.level(at) == 0 and min(self.limits(at)) >= 0

    def spans(self, base: Vector, step: Vector, square: Fraction) -> bool:
        """Whether all its limits are positive at base + step sqrt(square)."""
        pairs = zip(self.limits(base), self.limits(base + step), strict=True)
        return all(surd(here, there - here, square) > 0 for here, there in pairs)

    def faces(self, direction: Vector) -> bool:
        """Whether an arc has a point, other than an end, in this direction from its centre."""
        square = direction.square()
        return square > 0 and self.spans(self.center, direction, self.square / square)

    def keeps_from(self, at: Vector, gap: Fraction) -> bool:
        """Whether a point is at least `gap` away."""
        if min((at - self.start).square(), (at - self.end).square()) < gap**2:
            return False
        if not self.bulge:
            return min(self.limits(at)) <= 0 or self.level(at) ** 2 >= gap**2 * self.chord.square()
        square = (at - self.center).square()
        excess = surd(square + self.square - gap**2, -2 * ONE, square * self.square)
        return excess >= 0 or not self.faces(at - self.center)

    def spokes(self, at: Vector) -> Iterator[tuple[Fraction, Fraction, bool]]:
        """Its ways out of one of its points, as keys that sort anticlockwise from just past the x
        axis: the direction, how it bends, and whether the side runs that way."""
        tangent = (at - self.center).left() * self.bulge if self.bulge else self.chord
        bend = self.bulge / abs(self.bulge) / self.square if self.bulge else ZERO
        for sign, last in ((1, self.end), (-1, self.start)):
            across = sign * tangent.x / (abs(tangent.x) + abs(tangent.y))
            if at != last:
                yield 1 - across if sign * tangent.y > 0 else 3 + across, sign * bend, sign > 0


def touches(one: Side, other: Side) -> set[Vector] | None:
    """Where an end of one lies on the other, or an arc is tangent. None if they cross elsewhere."""
    both = (one, other), (other, one)
    points = {end for a, b in both for end in (a.start, a.end) if b.holds(end)}
    arc, other = both[not one.bulge]
    if not arc.bulge:
        return None if all(a.level(b.start) * a.level(b.end) < 0 for a, b in both) else points
    # They can meet only on a line: the segment's, or that on which two circles' levels are equal.
    normal, level = other.chord.left(), other.level(arc.center)
    if other.bulge:
        normal, level = (arc.center - other.center) * 2, level + arc.square
    if normal.square() == 0:
        return points
    foot = arc.center - normal * (level / normal.square())
    square = -arc.level(foot) / normal.square()
    if square == 0 and arc.holds(foot) and other.holds(foot):
        points.add(foot)
    for step in (normal.left(), normal.left() * -1) if square > 0 else ():
        if arc.spans(foot, step, square) and other.spans(foot, step, square):
            return None
    return points


def keep_gap(one: Side, other: Side, gap: Fraction) -> bool:
    """For sides that do not meet. They are nearest at an end, or on a normal to both."""
    both = (one, other), (other, one)
    if not all(b.keeps_from(end, gap) for a, b in both for end in (a.start, a.end)):
        return False
    arc, other = both[not one.bulge]
    if not arc.bulge:
        return True
    if not other.bulge:
        foot = arc.center - other.chord.left() * (other.level(arc.center) / other.chord.square())
        return not other.holds(foot) or arc.keeps_from(foot, gap)
    line = other.center - arc.center
    apart, first, second = (Interval(it).sqrt() for it in (line.square(), arc.square, other.square))
    return all(
        abs(apart + second * b - first * a).lo >= gap
        for a, b in product((ONE, -ONE), repeat=2)
        if arc.faces(line * a) and other.faces(line * b)
    )


class Region:
    """What lies to the left of some rings. The item that it stands for is within `slack` of it."""

    looseness = ZERO  # About how much closer its `halves` would be, if it has any.
    halves: Callable[[], list[Region]]

    def __init__(self, rings: list[list[Side]], slack: Fraction = ZERO, is_outside: bool = False):
        self.rings, self.slack, self.is_outside = rings, slack, is_outside
        self.sides = [side for ring in rings for side in ring]
        self.box = box_around(side.box for side in self.sides)

    def holds(self, at: Vector) -> bool:
        """Whether it holds the point at + (e, e^1.5) for all small e, which is on no side.

        By the even-odd rule, for the polygon of the chords and for what each arc cuts off its disc.
        """
        is_inside, ray = self.is_outside, box_around([(at.x, math.inf, at.y, at.y)])
        for side in (side for side in self.sides if boxes_meet(side.box, ray)):
            chord = side.chord
            is_left = (chord.cross(at - side.start), -chord.y, chord.x) > (ZERO, ZERO, ZERO)
            is_inside ^= (side.start.y > at.y) != (side.end.y > at.y) and is_left == (chord.y > 0)
            if side.bulge and is_left == (side.bulge < 0):
                is_inside ^= (side.level(at), at.x, at.y) < (ZERO, side.center.x, side.center.y)
        return is_inside


def fit_together(at: Vector, owners: dict[Side, Region], may_share: bool) -> bool:
    """Whether, going round a point, each side that leaves it is followed by one of the same region
    that arrives. Each region then fills its own wedges, and no two of those overlap."""
    spokes = [(key, region) for side, region in owners.items() for key in side.spokes(at)]
    spokes.sort(key=lambda spoke: spoke[0])
    return all(
        (may_share or key[:2] != later[:2]) and (not key[2] or (not later[2] and region is other))
        for (key, region), (later, other) in around(spokes)
    )


def are_disjoint(one: Region, other: Region, gap: Fraction, may_share: bool = True) -> bool:
    """Whether two regions share no area and keep a gap. They `may_share` a stretch of boundary.

    A common area would lie to the left of some side. If no sides cross, that can change along a
    ring only where it touches the other region. So those points decide, or else any one point.
    """
    both, near = ((one, other), (other, one)), []
    for a, b in both:
        window = box_around([b.box], gap)
        near.append([side for side in a.sides if boxes_meet(side.box, window)])
    boxes = [box_around([side.box], gap) for side in near[0]] + [side.box for side in near[1]]
    sides, joints = near[0] + near[1], dict[Vector, dict[Side, Region]]()
    for i, j in meeting_boxes(boxes):
        if i < len(near[0]) <= j:
            points = touches(sides[i], sides[j])
            if points is None or (gap > 0 and (points or not keep_gap(sides[i], sides[j], gap))):
                return False
            for at in points:
                joints.setdefault(at, {}).update({sides[i]: one, sides[j]: other})
    touching = {side for owners in joints.values() for side in owners}
    return all(fit_together(*joint, may_share) for joint in joints.items()) and not any(
        (b.is_outside or boxes_meet(ring[0].box, b.box)) and b.holds(ring[0].start)
        for a, b in both
        for ring in a.rings
        if touching.isdisjoint(ring)
    )


def enclosed(ring: list[Side]) -> Region:
    """What a ring encloses, whichever way it runs. It may touch itself at points, and no more."""
    region, joints = Region([ring]), dict[Vector, dict[Side, Region]]()
    for i, j in meeting_boxes([side.box for side in ring]):
        points = touches(ring[i], ring[j])
        expect(points is not None, "a ring crosses itself")
        for at in points or ():
            joints.setdefault(at, {}).update({ring[i]: region, ring[j]: region})
    is_simple = all(fit_together(*joint, may_share=False) for joint in joints.items())
    expect(is_simple, "a ring crosses itself at a vertex, or doubles back")
    # The point that `holds` tries lies in the wedge after the last spoke.
    at = ring[0].start
    is_leaving = max(key for side in joints[at] for key in side.spokes(at))[2]
    return region if is_leaving == region.holds(at) else Region([backwards(ring)])


def backwards(ring: list[Side]) -> list[Side]:
    return [side.reversed() for side in ring]


def hull(points: list[Point], position: Point, radius: Fraction) -> Region:
    """Stands for the hull of discs whose centres, from an exact position, are these points."""
    corners = sorted({Vector(position[0].lo + x.lo, position[1].lo + y.lo) for x, y in points})
    ring: list[Vector] = []
    for ordered in (corners, corners[::-1]):
        chain: list[Vector] = []
        for at in ordered:
            while len(chain) > 1 and (chain[-1] - chain[-2]).cross(at - chain[-1]) <= 0:
                chain.pop()
            chain.append(at)
        ring += chain[:-1]
    slack = radius + max(x.hi - x.lo + y.hi - y.lo for x, y in points)
    return Region([[Side(*ends) for ends in around(ring or corners)]], slack)


def around(cycle: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Each member of a cycle, with the next."""
    return zip(cycle, cycle[1:] + cycle[:1], strict=True)


# Reading


def without_repeats(entries: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Of two values for one key, a reader might believe the one not checked."""
    expect(len(dict(entries)) == len(entries), "a key is repeated")
    return dict(entries)


def expect(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def listed(value: Any) -> list[Any]:
    """A JSON list. Python would also iterate over a string's letters and an object's keys."""
    expect(isinstance(value, list), f"{value!a} is not a list")
    return list(value)


def exact(text: str) -> Fraction:
    """A decimal, or a quotient of two. Fraction alone would take the digits of any alphabet."""
    expect(bool(re.fullmatch(f"{DECIMAL}(/{DECIMAL})?", text)), f"{text!a} is not a number")
    above, slash, below = text.partition("/")
    return Fraction(above) / Fraction(below if slash else 1)


def length(text: str, may_be_zero: bool = False) -> Fraction:
    expect(exact(text) > 0 or (may_be_zero and exact(text) == 0), f"{text} is too small a length")
    return exact(text)


def point(texts: Any) -> Point:
    x, y = (Interval(exact(text)) for text in listed(texts))
    return x, y


def take_angle(fields: dict[str, Any]) -> Angle:
    """Takes out one angle. A second one is left behind, and is then refused as an unknown key."""
    if "theta_deg" in fields:
        return ZERO, exact(fields.pop("theta_deg")) / 180
    return exact(fields.pop("theta", "0")), ZERO


def sides_around(corners: list[Point]) -> list[Point]:
    """The side from each corner to the next."""
    return [(b[0] - a[0], b[1] - a[1]) for a, b in around(corners)]


def is_convex(corners: list[Point]) -> bool:
    turns = list(around(sides_around(corners)))
    # Sides that always turn left go round once if they pass the positive x direction once.
    rounds = sum(before[1].lo < 0 <= after[1].lo for before, after in turns)
    return rounds == 1 and all(cross(before, after).lo > 0 for before, after in turns)


def convex_corners(vertices: Any) -> list[Point]:
    corners = [point(texts) for texts in listed(vertices)]
    expect(is_convex(corners), "the vertices are not a convex polygon's corners, anticlockwise")
    return corners


def has_outline(fields: dict[str, Any]) -> bool:
    """Whether an item or a container has vertices that version 2 would not take."""
    vertices = listed(fields.get("vertices", []))
    is_plain = "holes" not in fields and all(len(vertex) == 2 for vertex in vertices)
    return "vertices" in fields and not (is_plain and is_convex(list(map(point, vertices))))


def ring_of(vertices: Iterable[tuple[Fraction, ...]]) -> list[Side]:
    """The sides that have some length, from each x, y and perhaps a bulge."""
    rows = list(vertices)
    expect(all(len(row) in (2, 3) for row in rows), "a vertex has two or three numbers")
    ring = [Side(Vector(*a[:2]), Vector(*b[:2]), *a[2:]) for a, b in around(rows) if a[:2] != b[:2]]
    expect(len(ring) > 1, "a ring has at least two sides")
    return ring


@cache
def read_outline(text: str) -> Region:
    """From the JSON of its rings, the outer one first. Copies of a part are checked only once."""
    outer, *holes = (
        enclosed(ring_of(tuple(map(exact, listed(vertex))) for vertex in listed(ring)))
        for ring in json.loads(text)
    )
    outside = Region([backwards(outer.sides)], is_outside=True)
    pairs = [(holes[i], holes[j]) for i, j in meeting_boxes([hole.box for hole in holes])]
    for one, other in pairs + [(hole, outside) for hole in holes]:
        is_proper = are_disjoint(one, other, ZERO, may_share=False)
        expect(is_proper, "a hole meets another or the outside in more than single points")
    return Region(outer.rings + [backwards(hole.sides) for hole in holes])


class Polygon:
    """A rectangle, a regular polygon with a flat bottom, or the polygon of some vertices."""

    def __init__(self, fields: dict[str, Any]) -> None:
        """`fields` must hold no other keys, since a reader might believe one that was ignored."""
        shape, keys = fields["shape"], sorted(set(fields) - {"shape"})
        self.key, self.corners = keys[0], []
        expect(shape == "polygon" or "sides" not in keys, f"a {shape!a} takes no sides")
        if (shape, keys) == ("polygon", ["vertices"]):
            self.corners = convex_corners(fields["vertices"])
        elif (shape, keys) == ("rectangle", ["height", "width"]):
            x, y = (Interval(length(fields[key]) / 2) for key in ("width", "height"))
            self.corners = [(x, -y), (x, y), (-x, y), (-x, -y)]
        else:
            is_regular = self.key in ("apothem", "circumradius", "side") and keys[1:] == ["sides"]
            expect(shape == "polygon" and is_regular, f"a {shape!a} is not sized by {keys!a}")
            self.size, sides = length(fields[self.key]), fields["sides"]
            expect(type(sides) is int and 3 <= sides <= 1000, "a polygon has 3 to 1,000 sides")
            if sides == 4 and self.key != "circumradius":  # Its corners are rational.
                x = Interval(self.size * (HALF if self.key == "side" else 1))
                self.corners = [(x, -x), (x, x), (-x, x), (-x, -x)]
        self.sides: int = len(self.corners) or fields["sides"]

    def radii(self) -> tuple[Interval, Interval]:
        """A regular polygon's apothem and circumradius."""
        size, (cos, sin) = Interval(self.size), unit(UPRIGHT, Fraction(1, self.sides))
        if self.key == "apothem":
            return size, size / cos
        circumradius = size if self.key == "circumradius" else size * HALF / sin
        return circumradius * cos, circumradius

    def disc_centers(self, radius: Fraction, angle: Angle) -> list[Point]:
        """Once it is turned, the centre of the disc that touches both sides of each corner."""
        if not self.corners:
            apothem, circumradius = self.radii()
            expect(radius <= apothem.hi * (1 + OVERSHOOT), "the corner radius is too large")
            reach = circumradius - Interval(radius) / unit(UPRIGHT, Fraction(1, self.sides))[0]
            steps = (Fraction(2 * k + 1, self.sides) - HALF for k in range(self.sides))
            return [(x * reach, y * reach) for x, y in (unit(angle, step) for step in steps)]
        sides, centers = sides_around(self.corners), []
        for k, (x, y) in enumerate(self.corners):
            u, v = inward(sides[k - 1], sides[k])
            centers.append((x + u * radius, y + v * radius))
        for side, left in zip(sides, sides_around(centers), strict=True):
            share = dot(side, left) / dot(side, side)
            expect(share.hi > -OVERSHOOT, "the corner radius is too large")
        return [turned(center, unit(angle)) for center in centers]

    def wall(self, k: int, angle: Angle) -> tuple[Point, Interval, Interval]:
        """Once it is turned, a side n.q <= offset: its normal n, the offset, and n.n."""
        if self.corners:
            start, end = self.corners[k - 1], self.corners[k]
            normal = (end[1] - start[1], start[0] - end[0])
            return turned(normal, unit(angle)), dot(normal, start), dot(normal, normal)
        if self.sides == 4:  # By its circumradius. At 45 degrees, this normal is rational.
            (x, y), (u, v) = (unit(angle, Fraction(2 * k + step, 4)) for step in (-1, 1))
            return (x + u, y + v), Interval(self.size), Interval(2 * ONE)
        return unit(angle, Fraction(2 * k, self.sides) - HALF), self.radii()[0], Interval(ONE)


def inward(before: Point, after: Point) -> Point:
    """From the corner between two sides, the point that lies 1 inside both."""
    one, other = norm(before), norm(after)
    x, y, u, v = before[0] * other, before[1] * other, after[0] * one, after[1] * one
    if dot(before, after).lo > 0:  # The two formulas are equal, and each avoids cancelling.
        divisor = one * other + dot(before, after)
        return -(y + v) / divisor, (x + u) / divisor
    return (u - x) / cross(before, after), (v - y) / cross(before, after)


# Items


class Item:
    """The points within `radius` of a core, which lies within `reach` of the item's position."""

    radius = ZERO
    reach: Fraction
    halvings = 1  # How many of its bounds are worth trying.
    sheet: int | None = None

    def __init__(self, fields: dict[str, Any], origin: Point) -> None:
        """Takes the pose and the rules out of `fields`."""
        x, y = point([fields.pop("x"), fields.pop("y")])
        self.position, self.angle = (x - origin[0], y - origin[1]), take_angle(fields)
        self.is_fixed = fields.pop("fixed", False)
        expect(type(self.is_fixed) is bool, "`fixed` is true or false")
        self.is_limited, self.has_allowed_angle = "rotations_deg" in fields, True
        if self.is_limited:
            allowed = [exact(text) / 180 % 2 for text in listed(fields.pop("rotations_deg"))]
            self.has_allowed_angle = self.angle[0] == 0 and self.angle[1] % 2 in allowed

    def support(self, direction: Point) -> Iterator[Interval]:
        """Ever closer bounds on the greatest direction.q of the core, from the item's position."""
        raise NotImplementedError

    def box(self) -> Point:
        """The ranges of x and y of a box that holds the item, from its position."""
        raise NotImplementedError

    def cover(self) -> Region:
        """The region that stands for it, at the present precision."""
        raise NotImplementedError


class Discs(Item):
    """A circle or a polygon: the convex hull of equal discs."""

    def __init__(self, fields: dict[str, Any], origin: Point) -> None:
        super().__init__(fields, origin)
        key = "corner_radius" if "shape" in fields else "r"
        self.radius = length(fields.pop(key, "0"), may_be_zero=True)
        expect("shape" in fields or not fields, "a circle has no keys but r, a pose and rules")
        self.polygon = Polygon(fields) if fields else None
        self.centers_by_bits: dict[int, list[Point]] = {}
        self.reach = max(norm(center).hi for center in self.centers())

    def centers(self) -> list[Point]:
        if self.polygon is None:
            return [(Interval(ZERO), Interval(ZERO))]
        if Interval.bits not in self.centers_by_bits:
            self.centers_by_bits[Interval.bits] = self.polygon.disc_centers(self.radius, self.angle)
        return self.centers_by_bits[Interval.bits]

    def support(self, direction: Point) -> Iterator[Interval]:
        along = [dot(center, direction) for center in self.centers()]
        return repeat(Interval(max(one.lo for one in along), max(one.hi for one in along)))

    def box(self) -> Point:
        pad = self.radius * Fraction("1.01")
        x, y = (
            Interval(min(one.lo for one in axis) - pad, max(one.hi for one in axis) + pad)
            for axis in zip(*self.centers(), strict=True)
        )
        return x, y

    def cover(self) -> Region:
        return hull(self.centers(), self.position, self.radius)


class Outline(Item):
    """A ring less its holes, or for a container all that lies outside those."""

    def __init__(self, fields: dict[str, Any], origin: Point, scale: Fraction | None = None):
        """Only a container has a `scale`."""
        super().__init__(fields, origin)
        rings = [fields.pop("vertices"), *listed(fields.pop("holes", []))]
        expect(fields == {"shape": "polygon"}, "an outline is a polygon of vertices and holes")
        self.own, self.scale = read_outline(json.dumps(rings)), scale
        self.reach = 2 * max(Fraction(abs(end)) for end in self.own.box)
        self.placed = cache(lambda _bits: self.place())

    def place(self) -> Region:
        """A rational cosine and sine near the true ones keep arcs circular, and move no point of
        the rings by more than their error times the reach."""
        (cos, sin), scale = unit(self.angle), self.scale or ONE
        position = Vector(self.position[0].lo, self.position[1].lo)

        def placed(side: Side) -> Side:
            ends = (at * cos.lo + at.left() * sin.lo for at in (side.start, side.end))
            start, end = (position + at * scale for at in ends)
            return Side(end, start, -side.bulge) if self.scale else Side(start, end, side.bulge)

        slack = (cos.hi - cos.lo + sin.hi - sin.lo) * self.reach * scale
        return Region([list(map(placed, ring)) for ring in self.own.rings], slack, bool(self.scale))

    def cover(self) -> Region:
        return self.placed(Interval.bits)

    def box(self) -> Point:
        left, right, bottom, top = map(Fraction, box_around([self.cover().box], self.cover().slack))
        return Interval(left, right) - self.position[0], Interval(bottom, top) - self.position[1]

    def support(self, direction: Point) -> Iterator[Interval]:
        own, along = turned_back(direction, unit(self.angle)), []
        for side in self.own.rings[0]:
            along += [dot(end.point(), own) for end in (side.start, side.end)]
            if side.bulge:  # Its circle's farthest point counts, unless its limit is not positive.
                square = dot(direction, direction)
                rise = (square * side.square).sqrt()
                outward = cross(own, (side.chord * side.bulge).point())
                if (square * side.limits(side.center)[0] + rise * outward).hi > 0:
                    along.append(dot(side.center.point(), own) + rise)
        return repeat(Interval(max(one.lo for one in along), max(one.hi for one in along)))

    def holds(self, item: Item, margin: Fraction) -> bool:
        """For a container."""
        return is_proved(are_apart, [item, self], margin)


class Egg(Item):
    """The set |x/a|^p + e^(tx) |y/b|^p <= 1."""

    def __init__(self, fields: dict[str, Any], origin: Point) -> None:
        super().__init__(fields, origin)
        expect(
            sorted(fields) == ["a", "b", "p", "t"], "an egg has no keys but a, b, p, t and a pose"
        )
        self.a, self.b, self.p = length(fields["a"]), length(fields["b"]), length(fields["p"])
        self.taper, self.axis = exact(fields["t"]) * self.a / self.p, unit(self.angle)
        expect(1 < self.p <= 64 and abs(self.taper) * self.p <= 21, "p or t is out of range")
        self.is_ellipse = self.p == 2 and self.taper == 0
        self.halvings = MAX_HALVINGS if self.taper else 1
        tall = Interval(abs(self.taper)).exp() * self.b
        self.reach = max(self.a, tall.hi) if self.p == 2 else norm((Interval(self.a), tall)).hi
        self.piece = cache(self.slab_region)

    def box(self) -> Point:
        half = self.reach * Fraction("1.01")
        return Interval(-half, half), Interval(-half, half)

    def support(self, direction: Point) -> Iterator[Interval]:
        u, v = turned_back(direction, self.axis)
        if self.taper:
            return self.maximum(lambda x, y: u * x + abs(v) * y)
        # By Hölder's inequality. The norm grows with both of its terms.
        less, more = sorted((abs(u).hi * self.a, abs(v).hi * self.b))
        q = self.p / (self.p - 1)
        return repeat((Interval(less / more).power(q) + ONE).power(1 / q) * more)

    def height(self, x: Fraction) -> tuple[Interval, Interval]:
        """The height b g(X) at x = a X, and the slope of ln g there, for |X| < 1."""
        power = Interval(abs(x)).power(self.p)
        rest = -power + ONE
        height = rest.power(1 / self.p) * Interval(-self.taper * x).exp() * self.b
        return height, -power * (1 / x if x else ZERO) / rest - self.taper

    def trapezoid(self, left: Fraction, right: Fraction) -> tuple[Interval, list[Point]]:
        """The height in a slab's middle, and two corners. Since ln g is concave, the slab lies
        between the chord of those and its mirror image."""
        middle = (left + right) / 2
        height, slope = self.height(middle)
        tops = [(x, height * (slope * (x - middle)).exp()) for x in (left, right)]
        return height, [(Interval(self.a * x), y) for x, y in tops]

    def cover(self) -> Region:
        return self.piece(-ONE, ONE, ZERO, ZERO)

    def slab_region(self, left: Fraction, right: Fraction, *ends: Fraction) -> Region:
        """A slab's trapezoid. The heights at its `ends` serve only to choose what to halve."""
        height, tops = self.trapezoid(left, right)
        corners = [turned((x, side), self.axis) for x, y in tops for side in (y, -y)]
        region, middle = hull(corners, self.position, ZERO), (left + right) / 2
        first, last, width = tops[0][1].hi, tops[1][1].hi, self.a * (right - left)
        excess = (first + last) * 3 / 2 - sum(ends) - height.lo
        excess *= width / (width + abs(last - first))
        region.looseness = excess if excess > min(self.a, self.b) * FINEST else ZERO
        halves = (left, middle, ends[0], height.lo), (middle, right, height.lo, ends[1])
        region.halves = lambda: [self.piece(*half) for half in halves]
        return region

    def maximum(self, measure: Callable[[Interval, Interval], Interval]) -> Iterator[Interval]:
        """Ever closer bounds on a measure, at the upper corners of trapezoids that cover the egg.

        The lower bounds serve only to give up early.
        """

        def slab(left: Fraction, right: Fraction) -> tuple[Any, ...]:
            middle, (height, corners) = (left + right) / 2, self.trapezoid(left, right)
            upper = max(measure(x, y).hi for x, y in corners)
            reached = measure(Interval(self.a * middle), height).lo
            return -upper, next(order), min(reached, upper), left, middle, right

        order = count()
        slabs = [slab(-ONE, ONE)]
        while True:
            upper, _, reached, left, middle, right = heapq.heappop(slabs)
            yield Interval(reached, -upper)
            heapq.heappush(slabs, slab(left, middle))
            heapq.heappush(slabs, slab(middle, right))


def read_item(written: dict[str, Any], origin: Point) -> Item:
    fields = {**written}
    if fields.keys() >= {"a", "b", "p", "t"} and "shape" not in fields and "r" not in fields:
        a, b, p, t = (exact(fields[key]) for key in "abpt")
        if a != b or p != 2 or t != 0:
            return Egg(fields, origin)
        fields = {key: fields[key] for key in fields.keys() - set("abpt")} | {"r": fields["a"]}
    expect(("r" in fields) != ("shape" in fields), "an item has r, or a shape, or a, b, p and t")
    return Discs(fields, origin)


def read_item_3(written: dict[str, Any], origin: Point) -> Item:
    """An item or a keep-out of version 3."""
    fields = {**written}
    sheet = fields.pop("sheet", 1)
    expect(type(sheet) is int and sheet > 0, "a sheet is a whole number from 1")
    item = Outline(fields, origin) if has_outline(fields) else read_item(fields, origin)
    item.sheet = written.get("sheet")
    return item


def are_apart(one: Item, other: Item, gap: Fraction) -> bool:
    """Whether two items share no area and keep a gap. Eggs' covers are halved until that shows."""
    for egg, rest in ((one, other.cover()), (other, one.cover())):
        if isinstance(egg, Egg):  # A shortcut for one that nearly fills a round hole.
            disc = hull([point(["0", "0"])], egg.position, egg.reach)
            if are_disjoint(disc, rest, gap + disc.slack + rest.slack):
                return True
    pending = [(one.cover(), other.cover())]
    for _ in range(MAX_HALVINGS):
        close, loose = sorted(pending.pop(), key=lambda region: region.looseness)
        if not are_disjoint(close, loose, gap + close.slack + loose.slack):
            if not loose.looseness:
                return False
            pending += [(close, half) for half in loose.halves()]
        if not pending:
            return True
    return False


def separates(one: Item, other: Item, direction: Point, clearance: Fraction) -> bool:
    """Whether all of `one` lies behind all of `other` along a direction, by the clearance."""
    square = dot(direction, direction)
    if square.lo <= 0:
        return False
    room = dot(direction, other.position) - dot(direction, one.position)
    widths = zip(
        one.support(direction), other.support((-direction[0], -direction[1])), strict=False
    )
    bounds = islice((a + b - room for a, b in widths), max(one.halvings, other.halvings))
    return stays_behind(bounds, one.radius + other.radius + clearance, square)


def near_pairs(items: list[Item], clearance: Fraction) -> Iterator[tuple[int, int]]:
    """The places of the pairs whose boxes may come within the clearance. All others are apart."""
    boxes, pad = [], Interval(-clearance / 2, clearance / 2)
    for item in items:
        x, y = (at + box + pad for at, box in zip(item.position, item.box(), strict=True))
        boxes.append((x.lo, x.hi, y.lo, y.hi))
    return meeting_boxes(boxes)


# Containers


def outside_of(fields: dict[str, Any], angle: Angle) -> Outline:
    """A container that is an outline."""
    expect(not fields.keys() & POSE_AND_RULES, "a container has one angle, and no item's keys")
    scale = length(fields.pop("scale", "1"))
    outside = Outline(fields | {"x": "0", "y": "0"}, point(["0", "0"]), scale)
    outside.angle = angle
    return outside


class Walls:
    """A container with straight sides."""

    def __init__(self, fields: dict[str, Any], angle: Angle) -> None:
        self.scale = length(fields.pop("scale", "1")) if "vertices" in fields else ONE
        polygon = Polygon(fields)
        self.sides, self.wall = polygon.sides, cache(lambda k, _bits: polygon.wall(k, angle))

    def holds(self, item: Item, margin: Fraction) -> bool:
        return all(is_proved(self.wall_holds, [item], k, margin) for k in range(self.sides))

    def wall_holds(self, item: Item, k: int, margin: Fraction) -> bool:
        normal, offset, square = self.wall(k, Interval.bits)
        beyond, gap = dot(normal, item.position) - offset * self.scale, item.radius + margin
        if stays_behind([beyond], item.reach + gap, square):
            return True
        bounds = (width + beyond for width in item.support(normal))
        return stays_behind(islice(bounds, item.halvings), gap, square)


class Ellipse:
    """An elliptical or circular container."""

    def __init__(self, fields: dict[str, Any], angle: Angle) -> None:
        shape = fields["shape"]
        keys = {"circle": ("radius", "radius"), "ellipse": ("a", "b")}[shape]
        expect(set(fields) == {"shape", *keys}, f"a {shape} is not sized by {sorted(fields)!a}")
        self.a, self.b = (length(fields[key]) for key in keys)
        self.angle = UPRIGHT if self.a == self.b else angle

    def holds(self, item: Item, margin: Fraction) -> bool:
        if self.excess(item, (Interval(ZERO), Interval(ZERO)), item.reach + margin).hi <= 0:
            return True
        if isinstance(item, Egg):
            return self.holds_ellipse(item, margin) or self.holds_egg(item, margin)
        if isinstance(item, Outline) and self.a == self.b:  # As two arcs, it may be touched.
            halves = [[str(x), "0", "1"] for x in (self.a, -self.a)]
            return outside_of({"shape": "polygon", "vertices": halves}, UPRIGHT).holds(item, margin)
        test = self.holds_outline if isinstance(item, Outline) else self.holds_discs
        return is_proved(test, [item], margin)

    def holds_outline(self, item: Outline, margin: Fraction) -> bool:
        """A side lies in the hull of two discs about its ends, whose radius is its sagitta."""
        axis, least, pending = unit(item.angle), min(self.a, self.b) * FINEST, []
        for side in item.own.rings[0]:
            start, end = (turned(at.point(), axis) for at in (side.start, side.end))
            pending.append((start, end, Interval(side.bulge)))
        for _ in range(MAX_HALVINGS):
            start, end, bulge = pending.pop()
            (x, y), half = (end[0] - start[0], end[1] - start[1]), bulge * HALF
            sagitta = abs(norm((x, y)) * half).hi + (least if any(bulge.ends()) else ZERO)
            if any(self.excess(item, at, margin + sagitta).hi > 0 for at in (start, end)):
                if sagitta < 2 * least:
                    return False
                middle = start[0] + x * HALF + y * half, start[1] + y * HALF - x * half
                bulge /= (bulge * bulge + ONE).sqrt() + ONE
                pending += [(start, middle, bulge), (middle, end, bulge)]
            if not pending:
                return True
        return False

    def holds_discs(self, item: Discs, margin: Fraction) -> bool:
        return all(self.excess(item, center, margin).hi <= 0 for center in item.centers())

    def holds_egg(self, egg: Egg, margin: Fraction) -> bool:
        """The centres of discs that fit form a convex set, so the trapezoids' corners decide."""

        def worse(x: Interval, y: Interval) -> Interval:
            both = [self.excess(egg, turned((x, side), egg.axis), margin) for side in (y, -y)]
            return max(both, key=lambda excess: excess.hi)

        return stays_behind(islice(egg.maximum(worse), MAX_HALVINGS), ZERO, Interval(ONE))

    def holds_ellipse(self, egg: Egg, margin: Fraction) -> bool:
        """A shortcut for an ellipse that nearly fills the container, by a singular value."""

        def mapped(vector: Point) -> Point:  # To where the container is the unit circle.
            x, y = turned_back(vector, unit(self.angle))
            return x / self.a, y / self.b

        cos, sin = egg.axis
        (x, y), (u, v) = mapped((cos * egg.a, sin * egg.a)), mapped((-sin * egg.b, cos * egg.b))
        farthest = norm(mapped(egg.position)) + (norm((x + v, y - u)) + norm((x - v, y + u))) * HALF
        return egg.is_ellipse and farthest.hi + margin / min(self.a, self.b) <= 1

    def excess(self, item: Item, center: Point, margin: Fraction) -> Interval:
        """It is at most 0 only if the container holds the item's disc at `center`, with a margin.

        A disc of radius r about (x, y) is inside if x^2/(a^2 - m) + y^2/(b^2 - m) + r^2/m <= 1 for
        some m that leaves no divisor negative, with 0/0 = 0. By Cauchy and Schwarz, that is because
        (x + u)^2/a^2 <= x^2/(a^2 - m) + u^2/m, and likewise for y.
        """
        at = (item.position[0] + center[0], item.position[1] + center[1])
        (x, y), r = turned_back(at, unit(self.angle)), item.radius + margin
        best = Interval(ONE)
        for m in {r * self.a, r * self.b, r * self.good_multiplier(x.lo, y.lo, r)}:
            terms = [(x * x, self.a**2 - m), (y * y, self.b**2 - m), (Interval(r * r), m)]
            if all(below > 0 or below == 0 == above.hi for above, below in terms):
                total = sum((above / below for above, below in terms if below), Interval(-ONE))
                best = min(best, total, key=lambda excess: excess.hi)
        return best

    def good_multiplier(self, *numbers: Fraction) -> Fraction:
        """A good m / r for `excess`, by bisection in floats. A bad one could only fail to prove."""
        long = max(self.a, self.b)
        if self.a == self.b or numbers[-1] == 0:
            return long
        a, b, x, y, r = (float(number / long) for number in (self.a, self.b, *numbers))
        low, high = min(a, b), min(1, min(a, b) ** 2 / r * (1 - 2**-50))
        for _ in range(64):
            s = math.sqrt(low * high)
            across, up = a * a - r * s, b * b - r * s
            low, high = (s, high) if s * math.hypot(x * up, y * across) < across * up else (low, s)
        return Fraction(low) * long


# The certificate


def check_version_1(certificate: dict[str, Any]) -> None:
    """Refuses what only version 2 may hold, and rewrites p as version 2 does."""
    container = certificate["container"]
    is_new = container["shape"] == "ellipse" or {"vertices", "theta", "theta_deg"} & set(container)
    expect(not is_new and len(certificate) == 4, "version 1 has no such container, and no rules")
    for fields in listed(certificate["items"]):
        keys = ["a", "b", "p", "t", "theta", "x", "y"]
        expect(sorted(fields) == keys, "an item has no keys but a, b, p, t, x, y and theta")
        expect(type(fields["p"]) is int and fields["p"] % 2 == 0, "an item needs an even p")
        fields["p"] = str(fields["p"])


def check_unlisted(
    items: list[Item], listed_pairs: Container[tuple[int, int]], clearance: Fraction, version: int
) -> None:
    """From version 3 on, a near pair with no direction is ours to prove."""
    for numbers in by_sheet(items).values():
        for one, other in near_pairs([items[number - 1] for number in numbers], clearance):
            i, j = numbers[one], numbers[other]
            if (i, j) not in listed_pairs:
                require(version > 2, f"items {i} and {j}, which are not listed, are far apart")
                two = [items[i - 1], items[j - 1]]
                gap = ZERO if all(item.is_fixed for item in two) else clearance
                require(is_proved(are_apart, two, gap), f"items {i} and {j} are apart")


def check_keep_outs(items: list[Item], keep_outs: list[Item], margin: Fraction) -> None:
    for sheet, numbers in by_sheet(items).items():
        places = [k for k, region in enumerate(keep_outs) if region.sheet in (None, sheet)]
        both = [items[number - 1] for number in numbers] + [keep_outs[k] for k in places]
        for i, j in near_pairs(both, margin) if places else ():
            if i < len(numbers) <= j:
                gap = ZERO if both[i].is_fixed else margin
                claim = f"item {numbers[i]} stays off keep-out {places[j - len(numbers)] + 1}"
                require(is_proved(are_apart, [both[i], both[j]], gap), claim)


def by_sheet(items: list[Item]) -> dict[int, list[int]]:
    """The numbers of the items on each sheet."""
    sheets: dict[int, list[int]] = {}
    for number, item in enumerate(items, 1):
        sheets.setdefault(item.sheet or 1, []).append(number)
    return sheets


def check(certificate: dict[str, Any]) -> str:
    version = certificate["certificate"]
    is_known = type(version) is int and version in (1, 2, 3)
    expect(is_known, f"version {version!a} is unknown: this script reads 1 to 3")
    unknown = set(certificate) - {"certificate", "clearance", "margin", "container", "items"}
    unknown -= {"pairs", "keep_outs"} if version > 2 else {"pairs"}
    expect(not unknown, f"the keys {sorted(unknown)!a} are unknown")
    if version == 1:
        check_version_1(certificate)
    gaps = {key: certificate.get(key, "0") for key in ("clearance", "margin")}
    clearance, margin = (length(text, may_be_zero=True) for text in gaps.values())
    fields = {**certificate["container"]}
    origin, angle = point(fields.pop("center")), take_angle(fields)
    container: Outline | Ellipse | Walls
    if version > 2 and has_outline(fields):
        container = outside_of(fields, angle)
    else:
        container = (Ellipse if fields["shape"] in ("circle", "ellipse") else Walls)(fields, angle)
    read = read_item_3 if version > 2 else read_item
    items = [read(fields, origin) for fields in listed(certificate["items"])]
    keep_outs = [read(fields, origin) for fields in listed(certificate.get("keep_outs", []))]
    expect(not any(it.is_fixed or it.is_limited for it in keep_outs), "a keep-out has no rules")
    directions = {}
    for pair in listed(certificate["pairs"]):
        i, j = listed(pair["items"])
        is_pair = len(pair) == 2 and type(i) is type(j) is int and 1 <= i < j <= len(items)
        expect(is_pair and (i, j) not in directions, f"{pair!a} is not a new pair of items")
        directions[i, j] = point(pair["direction"])

    check_unlisted(items, directions, clearance, version)
    check_keep_outs(items, keep_outs, margin)
    for number, item in enumerate(items, 1):
        is_point = item.reach + item.radius == 0
        require(item.has_allowed_angle or is_point, f"item {number} is at an allowed angle")
        holds = container.holds(item, ZERO if item.is_fixed else margin)
        require(holds, f"item {number} lies in the container")
    for (i, j), direction in directions.items():
        two = [items[i - 1], items[j - 1]]
        gap = ZERO if all(item.is_fixed for item in two) else clearance
        require(
            is_proved(separates, two, direction, gap), f"the direction separates items {i} and {j}"
        )

    limited, fixed = sum(item.is_limited for item in items), sum(item.is_fixed for item in items)
    return (
        f"valid: {len(items)} items lie in the container, and no two overlap\n"
        f"container: {json.dumps(certificate['container'])}\n"
        f"clearance: {gaps['clearance']}, margin: {gaps['margin']}, "
        f"items with limited angles: {limited}, fixed items: {fixed}"
    ) + (f"\nsheets: {len(by_sheet(items))}, keep-outs: {len(keep_outs)}" if version > 2 else "")


# The packing that it is about

NAMED = {"triangle": 3, "square": 4, "pentagon": 5, "hexagon": 6, "octagon": 8}
DEFAULTS = {"p": 2, "scale": 1, "center": (0, 0), "fixed": False, "keep_out": False}
DEFAULTS |= dict.fromkeys(("t", "theta", "theta_deg", "corner_radius"), 0)


def value_of(written: Any) -> Any:
    if isinstance(written, list):
        return tuple(map(value_of, written))
    is_word = isinstance(written, bool) or str(written).isalpha()
    return written if is_word else exact(str(written))


def canonical(written: dict[str, Any]) -> dict[str, Any]:
    """An item's or a container's keys, in a form that does not depend on how they were written."""
    fields = {key: value_of(value) for key, value in written.items() if key != "name"}
    fields = {key: value for key, value in fields.items() if DEFAULTS.get(key, ()) != value}
    if fields.get("shape") in NAMED:
        fields |= {"shape": "polygon", "sides": NAMED[fields["shape"]]}
    if "x" in fields and fields.get("shape") in ("circle", "ellipse", "egg"):
        del fields["shape"]
    if "x" in fields and "radius" in fields:
        fields["r"] = fields.pop("radius")
    if "r" in fields:
        fields["a"] = fields["b"] = fields.pop("r")
    if "holes" in fields and "vertices" not in fields:
        fields["vertices"] = take_ring(fields)
    if "vertices" in fields:
        fields["shape"], fields["vertices"] = "polygon", canonical_ring(fields["vertices"])
    if "holes" in fields:
        fields["holes"] = sorted(map(canonical_ring, fields["holes"]))
    return fields


def take_ring(fields: dict[str, Any]) -> list[tuple[Fraction, ...]]:
    """Takes out the size of a rectangle, a square or a circle, and gives its vertices."""
    if fields.get("shape") == "rectangle":
        x, y = fields.pop("width") / 2, fields.pop("height") / 2
    elif "sides" in fields:
        expect(fields.pop("sides") == 4, "no regular polygon but a square has holes")
        x = y = fields.pop("side") / 2
    else:
        x = fields.pop("radius") if "radius" in fields else fields.pop("a")
        expect(fields.pop("b", x) == x and fields.get("shape", "circle") == "circle", "no circle")
        return [(x, ZERO, ONE), (-x, ZERO, ONE)]
    return [(-x, -y), (x, -y), (x, y), (-x, y)]


def canonical_ring(vertices: Any) -> list[tuple[Vector, Vector, Fraction]]:
    """Its sides, in a form that does not depend on its start, its direction or points in line."""
    corners = [
        (after.start, after.bulge)
        for before, after in around(ring_of(vertices))
        if before.bulge or after.bulge or before.level(after.end) or before.limits(after.end)[1] > 0
    ]
    sides = [(start, end, bulge) for (start, bulge), (end, _) in around(corners)]
    return min(sorted(sides), sorted((end, start, -bulge) for start, end, bulge in sides))


def check_subject(certificate: dict[str, Any], packing: dict[str, Any]) -> None:
    """The two must have the same items and rules, and the container all that the packing gives."""
    for key in ("clearance", "margin"):
        is_same = value_of(packing.get(key, "0")) == exact(certificate.get(key, "0"))
        require(is_same, f"the packing has the same {key}")
    items, keep_outs = [], []
    for fields in map(canonical, listed(packing["items"])):
        if fields.pop("keep_out", False) is True:
            keep_outs.append(
                {key: fields[key] for key in fields.keys() - {"fixed", "rotations_deg"}}
            )
        else:
            items.append({"sheet": 1} | fields)
    for name, theirs, ours in (
        ("item", items, [{"sheet": 1} | canonical(it) for it in certificate["items"]]),
        ("keep-out", keep_outs, [canonical(it) for it in certificate.get("keep_outs", [])]),
    ):
        require(len(theirs) == len(ours), f"the packing has as many {name}s")
        for number, (one, other) in enumerate(zip(theirs, ours, strict=True), 1):
            require(one == other, f"{name} {number} of the packing is the same")

    named = packing["container"]
    given = canonical({"shape": named} if isinstance(named, str) else named)
    proved = canonical(certificate["container"])
    given.pop("free", None)  # It says only which side may be polished.
    if given.get("center") == "fit":
        del given["center"]
        proved.pop("center", None)
    across, up = proved.get("width", proved.get("a")), proved.get("height", proved.get("b"))
    obeys = "aspect" not in given or across == given.pop("aspect") * up
    for key, side in (("max_width", across), ("max_height", up)):
        obeys = obeys and (key not in given or side <= given.pop(key))
    # A length that the packing leaves open was fitted.
    for key in {"apothem", "radius", "width", "height", "a", "b"} - given.keys():
        proved.pop(key, None)
    require(obeys and given == proved, "the packing has the same container")


def load(path: str, **numbers: Any) -> Any:
    with open(0 if path == "-" else path, "rb") as file:
        return json.load(file, object_pairs_hook=without_repeats, **numbers)


def main() -> int:
    paths = sys.argv[1:]
    if len(paths) not in (1, 2) or paths[0] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        return 2
    sys.set_int_max_str_digits(0)
    faults = (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError)
    reading = f"{paths[0]}: not a certificate"
    try:
        certificate = load(paths[0])
        verdict = check(certificate)
        for path in paths[1:]:
            reading = f"{path}: not a packing in ovalpack's JSON"
            check_subject(certificate, load(path, parse_float=str))
            verdict += f"\nit is about {path}"
    except Rejected as reason:
        print(f"{paths[0]}: rejected: {reason}", file=sys.stderr)
        return 1
    except (*faults, RecursionError) as error:
        print(f"{reading}: {error!r}", file=sys.stderr)
        return 2
    print(verdict)
    return 0


if __name__ == "__main__":
    sys.exit(main())
