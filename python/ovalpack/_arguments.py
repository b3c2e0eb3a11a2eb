"""Checks of single arguments. Each takes the argument's name, for its message."""

from __future__ import annotations

import math
import operator
import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from ._errors import InputError

T = TypeVar("T")

# Python refuses to print an integer of over 4,300 digits, and ovalpack to read one of over 1,000.
_MOST_BITS = 10_000


def unfit(name: str, wanted: str, given: object) -> InputError:
    is_huge = isinstance(given, int) and given.bit_length() > _MOST_BITS
    shown = "a huge integer" if is_huge else reprlib.repr(given)
    return InputError(f"{name} must be {wanted}, not {shown}")


def is_numpy(value: object, kind: str) -> bool:
    """Whether it is of one of NumPy's types. If NumPy was never imported, it cannot be."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, getattr(numpy, kind))


def is_bool(value: object) -> bool:
    return isinstance(value, bool) or is_numpy(value, "bool_")


def number(name: str, value: Any) -> float | str:
    """A float, or the text of an exact number. The library checks that it is finite."""
    if type(value) is float:
        return value
    if isinstance(value, str):
        return text(name, value)
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, (int, Fraction)) and not isinstance(value, bool):
        above, below = int(value.numerator), int(value.denominator)
        if max(above.bit_length(), below.bit_length()) > _MOST_BITS:
            raise InputError(f"{name} has more than 1,000 digits")
        return str(above) if below == 1 else f"{above}/{below}"
    if is_numpy(value, "floating") and value.itemsize > 8:
        return str(sys.modules["numpy"].format_float_scientific(value, trim="0"))
    if isinstance(value, float) or is_numpy(value, "floating"):
        # A float32 is widened first, as in a .npy file.
        return float(value)
    if is_numpy(value, "integer") and not is_numpy(value, "timedelta64"):
        return str(int(value))
    if getattr(value, "shape", None) == () and hasattr(value, "tolist"):
        single = value[()] if is_numpy(value, "ndarray") else value.tolist()
        if not is_numpy(value, "generic") and type(single) is not type(value):
            return number(name, single)
    raise unfit(name, "a number", value)


def real(name: str, value: Any) -> float:
    """A finite float, for an option that need not be exact."""
    exact = number(name, value)
    try:
        nearest = float(Fraction(exact) if "/" in str(exact) else exact)
    except (ValueError, ArithmeticError):
        nearest = math.nan
    if not math.isfinite(nearest):
        raise unfit(name, "a finite number", value)
    return nearest


def positive(name: str, value: Any) -> float:
    if (nearest := real(name, value)) <= 0:
        raise unfit(name, "a positive number", value)
    return nearest


def whole(least: int, most: int = 2**64 - 1) -> Callable[[str, Any], int]:
    """The check of a whole number in this range."""

    def check(name: str, value: Any) -> int:
        try:
            if not is_bool(value) and least <= (index := operator.index(value)) <= most:
                return index
        except TypeError:
            pass
        raise unfit(name, f"a whole number from {least} to {most:,}", value)

    return check


def flag(name: str, value: Any) -> bool:
    if not is_bool(value):
        raise unfit(name, "True or False", value)
    return bool(value)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise unfit(name, "a string", value)
    try:
        return value.encode().decode()
    except UnicodeEncodeError:
        raise unfit(name, "valid Unicode", value) from None


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path(name: str, value: Any) -> str:
    try:
        return os.fsdecode(os.fsencode(value))
    except (TypeError, UnicodeError):
        raise unfit(name, "a path", value) from None


def optional(check: Callable[[str, Any], T], name: str, value: Any) -> T | None:
    return None if value is None else check(name, value)


def is_list(value: object) -> bool:
    """Whether it has elements in an order, as a list has and a text or a set has not."""
    if isinstance(value, (list, tuple)):
        return True
    others = (str, bytes, bytearray, Mapping, set, frozenset, type)
    is_single = getattr(value, "shape", None) == ()
    return isinstance(value, Iterable) and not isinstance(value, others) and not is_single


def entry(name: str, value: Any, depth: int = 0) -> Any:
    """The value of a key: a number, a word, a boolean, a point, a ring or a list of rings."""
    if type(value) is float:
        return value
    if is_bool(value):
        return bool(value)
    if _kind_of(value) == "LinearRing":
        # A third number would pass for a bulge.
        if value.has_z or getattr(value, "has_m", False):
            raise InputError(f"{name} has z or m coordinates: use shapely.force_2d")
        value = value.coords
    if is_list(value) and depth < 3:
        return [entry(name, element, depth + 1) for element in value]
    return number(name, value)


def _kind_of(value: Any) -> str | None:
    """A Shapely geometry's type, such as "Polygon"."""
    shapely = sys.modules.get("shapely.geometry.base")
    return str(value.geom_type) if shapely and isinstance(value, shapely.BaseGeometry) else None


def are_geometries(value: Any) -> bool:
    """Whether it is a list, an array or a series that starts with a Shapely geometry."""
    has_order = isinstance(value, (list, tuple)) or getattr(value, "ndim", None) == 1
    return has_order and _kind_of(next(iter(value), None)) is not None


def with_rings(name: str, value: Any) -> Any:
    """A Shapely polygon as keys, also where it is a dict's `shape` or `vertices`."""
    given = {"shape": value} if _kind_of(value) else value
    for key in ("shape", "vertices") if isinstance(given, Mapping) else ():
        polygon: Any = given.get(key)
        if _kind_of(polygon) is None or key == "vertices" and _kind_of(polygon) == "LinearRing":
            continue
        if _kind_of(polygon) == "MultiPolygon" and len(polygon.geoms) == 1:
            polygon = polygon.geoms[0]
        if _kind_of(polygon) != "Polygon" or polygon.is_empty:
            raise unfit(name, "one polygon", polygon)
        rings = {"vertices": entry(name, polygon.exterior)}
        if polygon.interiors:
            rings["holes"] = entry(name, list(polygon.interiors))
        others = {own: inner for own, inner in given.items() if own != key and inner is not None}
        for own in rings.keys() & others.keys():
            raise InputError(f"{name}: {own} is given twice, as the polygon has its own")
        return {**others, **rings}
    return value


def keys(name: str, value: Any) -> dict[str, Any]:
    """An item's or a container's mapping. A key whose value is None is left out."""
    value = with_rings(name, value)
    if not isinstance(value, Mapping):
        raise unfit(name, "a dict such as {'shape': 'circle', 'radius': 1}", value)
    return {
        text(f"{name}: a key", key): entry(f"{name}: {key}", given)
        for key, given in value.items()
        if given is not None
    }


def shape(name: str, value: Any) -> str | dict[str, Any]:
    """An item or a container, as its flag's text, as a mapping or as a Shapely polygon."""
    value = with_rings(name, value)
    if not isinstance(value, (str, Mapping)):
        raise unfit(name, "a string such as 'polygon:6', or a dict", value)
    return text(name, value) if isinstance(value, str) else keys(name, value)


def check_apart(output: str | None, what: str, inputs: Iterable[object]) -> None:
    """Refuses to put `what` in the place of a file that the call reads."""
    for source in files_among(inputs):
        if output and os.path.isfile(output) and os.path.samefile(output, source):
            raise InputError(f"{output}: {what} would replace this input: give it another name")


def files_among(sources: Iterable[Any]) -> list[str]:
    return [os.fsdecode(one) for one in sources if is_path(one) and os.path.isfile(one)]
