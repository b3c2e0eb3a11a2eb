#!/usr/bin/env python3
"""Rechecks a certificate from `ovalpack verify --certificate`, sharing no code with ovalpack.

Usage: check_certificate.py CERTIFICATE.json

Exits with 0 if it proves that no two items overlap and that none sticks out, with 1 if it does
not, and with 2 if it cannot be read. docs/proof.md specifies the format and derives each bound.
Numbers are exact fractions or mpmath intervals, and every comparison is between interval ends.
"""

import heapq
import json
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import count, islice
from typing import Any

try:
    from mpmath import iv
except ImportError:  # A traceback would exit with 1, as if the certificate were rejected.
    print("this script needs mpmath: pip install mpmath", file=sys.stderr)
    sys.exit(2)

Interval = Any
Measure = Callable[[Interval, Interval], Interval]
MAX_HALVINGS = 1 << 19
iv.prec = 128


class Rejected(Exception):
    """The certificate fails to prove something."""


def require(proved: bool, claim: str) -> None:
    if not proved:
        raise Rejected(f"not proved: {claim}")


def without_repeats(entries: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Of two values for one key, a reader might believe the one not checked."""
    if len(dict(entries)) < len(entries):
        raise ValueError("a key is repeated")
    return dict(entries)


def exact(text: str) -> Fraction:
    """A decimal, or a quotient of two."""
    above, slash, below = text.partition("/")
    return Fraction(above) / Fraction(below if slash else 1)


def interval(value: Fraction) -> Interval:
    return iv.mpf(value.numerator) / value.denominator


@contextmanager
def precision(bits: int) -> Iterator[None]:
    usual, iv.prec = iv.prec, bits
    yield
    iv.prec = usual


def cos_pi(turns: Fraction) -> Interval:
    """cos(pi * turns), exactly where that is rational, so that touching can be proved."""
    rational = {0: 1, 2: 0.5, 3: 0, 4: -0.5, 6: -1, 8: -0.5, 9: 0, 10: 0.5}
    sixths = 6 * turns % 12
    if sixths in rational:
        return iv.mpf(rational[int(sixths)])
    return iv.cos(iv.pi * interval(turns))


def sin_pi(turns: Fraction) -> Interval:
    return cos_pi(Fraction(1, 2) - turns)


class Item:
    """The set (x/a)^p + e^(tx) (y/b)^p <= 1, turned by theta and moved to (x, y)."""

    def __init__(self, fields: dict[str, Any], center: list[Fraction]) -> None:
        a, b, t, x, y, theta = (exact(fields[key]) for key in ("a", "b", "t", "x", "y", "theta"))
        self.p = fields["p"]
        if len(fields) != 7:
            raise ValueError("an item has no keys but a, b, p, t, x, y and theta")
        if not (a > 0 and b > 0 and type(self.p) is int and self.p >= 2 and self.p % 2 == 0):
            raise ValueError("an item needs a > 0, b > 0 and an even p")
        self.x, self.y = x - center[0], y - center[1]
        self.radius = a if a == b and self.p == 2 and t == 0 else None
        self.a, self.b, self.taper = interval(a), interval(b), interval(t * a / self.p)
        self.distorted = t != 0
        with precision(512):  # theta may be as large as 1e100
            self.cos, self.sin = iv.cos(interval(theta)), iv.sin(interval(theta))
        # No point of the item is farther than `reach` from its centre.
        tall = self.b * iv.exp(abs(self.taper))
        self.reach = max(self.a.b, tall.b) if self.p == 2 else iv.sqrt(self.a**2 + tall**2).b

    def turn_back(self, x: Interval, y: Interval) -> tuple[Interval, Interval]:
        """A vector in the item's frame, mirrored upward: the item is symmetric about its x axis."""
        return self.cos * x + self.sin * y, abs(self.cos * y - self.sin * x)

    def maximum(self, measure: Measure) -> Iterator[Interval]:
        """Ever closer bounds on the maximum of a convex function over the item's upper half.

        The height is b g(X) at x = a X. Since ln g is concave, each slab of the item lies in a
        trapezoid, and a function that grows with y is greatest at one of its upper corners.
        """

        def slab(left: Interval, right: Interval) -> tuple[Any, ...]:
            middle = ((left + right) / 2).a
            rest = 1 - middle**self.p
            height = self.b * iv.exp(iv.log(rest) / self.p - self.taper * middle)
            slope = -(middle ** (self.p - 1)) / rest - self.taper
            corners = [(self.a * x, height * iv.exp(slope * (x - middle))) for x in (left, right)]
            upper = max(measure(x, y).b for x, y in corners)
            return -upper, next(order), measure(self.a * middle, height).a, left, middle, right

        order = count()
        slabs = [slab(iv.mpf(-1), iv.mpf(1))]
        while True:
            upper, _, reached, left, middle, right = heapq.heappop(slabs)
            yield iv.mpf([reached, -upper])
            heapq.heappush(slabs, slab(left, middle))
            heapq.heappush(slabs, slab(middle, right))

    def support(self, x: Interval, y: Interval) -> Iterator[Interval]:
        """Bounds on how far the item extends from its centre along (x, y), times that's length."""
        u, v = self.turn_back(x, y)
        if self.distorted:
            return self.maximum(lambda x, y: u * x + v * y)
        q = iv.mpf(self.p) / (self.p - 1)  # by Hölder's inequality
        ends = [size.b for size in (abs(u) * self.a, v * self.b) if size.b > 0]
        norm = iv.exp(iv.log(sum(iv.exp(q * iv.log(end)) for end in ends)) / q)
        return (norm for _ in count())


def at_most(bounds: Iterator[Interval], limit: Interval) -> bool:
    """Whether one of the bounds proves that their true value is at most the limit."""
    for bound in islice(bounds, MAX_HALVINGS):
        if bound.b <= limit.a:
            return True
        if bound.a > limit.b:
            return False
    return False


class Container:
    """A circle, a rectangle, or a regular polygon with a flat bottom."""

    def __init__(self, fields: dict[str, Any]) -> None:
        shape, keys = fields["shape"], sorted(set(fields) - {"shape", "center", "sides"})
        polygons = [("polygon", [key]) for key in ("apothem", "circumradius", "side")]
        if (shape, keys) not in [
            ("circle", ["radius"]),
            ("rectangle", ["height", "width"]),
            *polygons,
        ]:
            raise ValueError(f"a {shape} is not sized by {keys}")
        if "sides" in fields and shape != "polygon":
            raise ValueError(f"a {shape} takes no sides")
        self.sides = fields["sides"] if shape == "polygon" else {"circle": 0, "rectangle": 4}[shape]
        self.key, self.lengths = keys[0], [exact(fields[key]) for key in keys]
        if min(self.lengths) <= 0 or (shape == "polygon" and self.sides < 3):
            raise ValueError("a container needs a positive size, and a polygon at least 3 sides")
        self.center = [exact(text) for text in fields["center"]]
        self.walls = [self.wall(k, 1) for k in range(1, self.sides + 1)]

    def wall(self, k: int, scale: int) -> tuple[Interval, Interval, Interval]:
        """The outward normal of side k, and its distance from the centre times `scale`."""
        distance = interval(self.lengths[k % len(self.lengths)] * scale)
        half_angle = Fraction(1, self.sides)
        if self.key == "circumradius":
            distance *= cos_pi(half_angle)
        elif self.key != "apothem":
            distance *= 0.5 if self.sides == 4 else cos_pi(half_angle) / sin_pi(half_angle) / 2
        return sin_pi(2 * k * half_angle), -cos_pi(2 * k * half_angle), distance

    def holds(self, item: Item) -> bool:
        x, y = interval(item.x), interval(item.y)
        if self.sides == 0:
            return self.circle_holds(item, x, y)
        for k, (nx, ny, distance) in enumerate(self.walls, 1):
            room = distance - nx * x - ny * y
            if item.reach <= room.a:
                continue
            if item.radius is not None:
                if not self.wall_holds_circle(k, item, item.radius):
                    return False
            elif not at_most(item.support(nx, ny), room):
                return False
        return True

    def circle_holds(self, item: Item, x: Interval, y: Interval) -> bool:
        radius = self.lengths[0]
        if item.radius is not None:
            return item.radius <= radius and item.x**2 + item.y**2 <= (radius - item.radius) ** 2
        if (iv.sqrt(x**2 + y**2) + item.reach).b <= interval(radius).a:
            return True
        u, v = item.turn_back(x, y)
        return at_most(item.maximum(lambda x, y: (u + x) ** 2 + (v + y) ** 2), interval(radius**2))

    def wall_holds_circle(self, k: int, item: Item, radius: Fraction) -> bool:
        """Scaled to whole numbers, the intervals stay exact wherever the wall is rational."""
        scale = math.lcm(*(n.denominator for n in (item.x, item.y, radius, *self.lengths)))
        for extra_bits in (512, 8192):
            with precision(scale.bit_length() + extra_bits):
                nx, ny, distance = self.wall(k, scale)
                x, y, r = (interval(n * scale) for n in (item.x, item.y, radius))
                if proved := bool((nx * x + ny * y + r - distance).b <= 0):
                    break
        return proved


def separates(one: Item, other: Item, dx: Fraction, dy: Fraction) -> bool:
    """Whether all of `one` lies behind all of `other` along (dx, dy)."""
    room = dx * (other.x - one.x) + dy * (other.y - one.y)
    if room <= 0:  # which also refuses a zero direction
        return False
    if one.radius is not None and other.radius is not None:
        return (one.radius + other.radius) ** 2 * (dx**2 + dy**2) <= room**2
    x, y = interval(dx), interval(dy)
    widths = zip(one.support(x, y), other.support(-x, -y), strict=False)
    return at_most((ahead + behind for ahead, behind in widths), interval(room))


def near_pairs(items: list[Item]) -> Iterator[tuple[int, int]]:
    """The pairs whose squares may meet. Each square holds its item, so all others are apart."""
    squares = []
    for number, item in enumerate(items, 1):
        around = iv.mpf([-item.reach, item.reach]) * 101 / 100
        x, y = interval(item.x) + around, interval(item.y) + around
        squares.append((x.a, x.b, y.a, y.b, number))
    squares.sort()
    for index, (_, right, bottom, top, one) in enumerate(squares):
        for later in range(index + 1, len(squares)):
            left, _, other_bottom, other_top, other = squares[later]
            if left > right:
                break
            if other_bottom <= top and bottom <= other_top:
                yield min(one, other), max(one, other)


def check(certificate: dict[str, Any]) -> str:
    if certificate["certificate"] != 1:
        raise ValueError(f"version {certificate['certificate']} is unknown: this script reads 1")
    container = Container(certificate["container"])
    items = [Item(fields, container.center) for fields in certificate["items"]]
    directions = {tuple(pair["items"]): pair["direction"] for pair in certificate["pairs"]}
    for i, j in near_pairs(items):
        require((i, j) in directions, f"items {i} and {j}, which are not listed, are far apart")
    for number, item in enumerate(items, 1):
        require(container.holds(item), f"item {number} lies in the container")
    for (i, j), (dx, dy) in directions.items():
        if not 1 <= i < j <= len(items):
            raise ValueError(f"there is no pair of items {i} and {j}")
        apart = separates(items[i - 1], items[j - 1], exact(dx), exact(dy))
        require(apart, f"the direction separates items {i} and {j}")
    return f"valid: {len(items)} items lie in the container, and no two overlap"


def main() -> int:
    if len(sys.argv) != 2 or sys.argv[1] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        return 2
    sys.set_int_max_str_digits(0)
    try:
        with open(0 if sys.argv[1] == "-" else sys.argv[1], "rb") as file:
            print(check(json.load(file, object_pairs_hook=without_repeats)))
    except Rejected as reason:
        print(f"{sys.argv[1]}: rejected: {reason}", file=sys.stderr)
        return 1
    except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        print(f"{sys.argv[1]}: not a certificate: {error!r}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
