"""Arrays of centres, radii and poses, as the flat cells that the compiled module takes."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import is_list, is_numpy, number, text, unfit, whole
from ._errors import InputError
from ._frames import Column, columns_of, has_headings

if TYPE_CHECKING:
    from ._types import Floats

# The bytes of float64s, or else floats and exact numbers.
Cells = bytes | list[float | str]

_ANGLE_UNITS = {"theta": None, "angle": None, "theta_rad": "radians", "theta_deg": "degrees"}


def _plain(value: Any) -> Any:
    """Another library's array or series as NumPy's. Anything else stays as it is."""
    if type(value) not in (list, tuple) and not is_numpy(value, "ndarray"):
        if hasattr(value, "__array__"):
            import numpy

            return numpy.asarray(value)
    return value


def _holds_floats(value: Any) -> bool:
    """Whether its bytes as float64 say all of it. Those of a masked array would hide its gaps."""
    numpy = sys.modules.get("numpy")
    is_array = numpy is not None and type(value) is numpy.ndarray
    return is_array and value.dtype.kind == "f" and value.itemsize <= 8


def _elements(name: str, value: Any, wanted: str) -> list[Any]:
    if not is_list(value):
        raise unfit(name, wanted, value)
    is_numeric = is_numpy(value, "ndarray") and value.dtype.kind in "fiu"
    return list(value.tolist() if is_numeric else value)


def _array(name: str, value: Any) -> Any:
    try:
        return _plain(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"{name} cannot be made an array: {error}") from error


def rows(name: str, value: Any, widths: tuple[int, ...]) -> tuple[Cells, int, int]:
    """The cells of equally long rows, the number of rows, and their length."""
    value = _array(name, value)
    if is_numpy(value, "ndarray") and (value.ndim != 2 or value.shape[1] not in widths):
        shapes = " or ".join(f"(n, {width})" for width in widths)
        raise InputError(f"{name} must have the shape {shapes}, not {value.shape}")
    if _holds_floats(value) and len(value):
        return value.astype(float, copy=False).tobytes(), value.shape[0], value.shape[1]
    cells: list[float | str] = []
    listed = _elements(name, value, "an array or a list of rows")
    if not listed:
        raise InputError(f"{name} is empty")
    for count, row in enumerate(listed, 1):
        if type(row) not in (list, tuple) or len(row) not in widths:
            wanted = " or ".join(map(str, widths)) + " numbers"
            row = _elements(f"{name}: item {count}", row, wanted)
            if len(row) not in widths:
                raise unfit(f"{name}: item {count}", wanted, row)
        widths = (len(row),)
        for cell in row:
            cells.append(cell if type(cell) is float else number(f"{name}: item {count}", cell))
    return cells, len(listed), widths[0]


def radii(value: Any, count: int) -> Cells:
    """A radius for each of `count` centres, from as many or from one for all."""
    if type(value) is not list and not is_numpy(value, "ndarray"):
        value = _radius_column(value)
    if not is_list(value):
        return [number("radii", value)] * count
    if is_numpy(value, "ndarray") and value.ndim != 1:
        if value.shape != (count, 1):
            raise InputError(f"radii must have the shape ({count},), not {value.shape}")
        value = sys.modules["numpy"].ravel(value)
    listed = value if _holds_floats(value) else _elements("radii", value, "a list")
    if len(listed) != count:
        raise InputError(f"there are {count} centers but {len(listed)} radii")
    if not isinstance(listed, list):
        return bytes(listed.astype(float, copy=False).tobytes())
    numbered = enumerate(listed, 1)
    return [r if type(r) is float else number(f"radii: item {i}", r) for i, r in numbered]


def _radius_column(value: Any) -> Any:
    """Refuses a series or a frame whose heading says that it holds something else."""
    columns = columns_of(value, with_index=False) or [(getattr(value, "name", None), [])]
    for heading, _ in columns:
        if isinstance(heading, str) and _key("radii", heading) not in (None, "r"):
            raise InputError(f"radii: the column `{heading}` is no radius: {_AS_IT_STANDS}")
    return _array("radii", value)


_AS_IT_STANDS = "rename it, or pass .to_numpy() to take it as it stands"


def _key(name: str, heading: object) -> str | None:
    return _native.key_of_heading(text(f"{name}: a heading", str(heading)))


def by_headings(name: str, value: Any, takes_angle: bool) -> tuple[Any, str | None]:
    """A frame's rows as x, y and any angle, with the unit that its heading gives.

    Anything without headings stays as it is.
    """
    columns: list[Column] | None = columns_of(value, with_index=False)
    if columns is None:
        return value, None
    unit = None
    if has_headings(columns):
        keys = [_key(name, heading) for heading, _ in columns]
        angles = [key for key in keys if key in _ANGLE_UNITS][: int(takes_angle)]
        wanted = ["x", "y", *angles]
        if len(keys) != len(wanted) or set(keys) != set(wanted):
            found = ", ".join(str(heading) for heading, _ in columns)
            expected = "x, y and perhaps theta" if takes_angle else "x and y"
            raise InputError(f"{name}: the columns `{found}` are not {expected}: {_AS_IT_STANDS}")
        columns = [columns[keys.index(key)] for key in wanted]
        unit = _ANGLE_UNITS[angles[0]] if angles else None
    if len({len(cells) for _, cells in columns}) > 1:
        raise InputError(f"{name}: the columns differ in length")
    return list(zip(*(cells for _, cells in columns), strict=True)), unit


def split_sheets(poses: Any, sheets: Any, count: int) -> tuple[Any, list[int]]:
    """The poses without any column `sheet`, and each item's sheet if those are given."""
    columns = columns_of(poses, with_index=False) or []
    named = dict(columns)
    if "sheet" in named and len(named) == len(columns):
        if sheets is not None:
            raise InputError("sheets is given, but poses has the column `sheet` too")
        poses, sheets = named, named.pop("sheet")
    if sheets is None:
        return poses, []
    listed = _elements("sheets", _array("sheets", sheets), "a list")
    if len(listed) != count:
        raise InputError(f"there are {count} items but {len(listed)} sheets")
    return poses, [whole(1, 1_000_000)("sheets: a sheet", sheet) for sheet in listed]


def check_aligned(centers: Any, sizes: Any) -> None:
    """Refuses pandas objects whose rows would pair otherwise by label than by position."""
    one, other = getattr(centers, "index", None), getattr(sizes, "index", None)
    if one is not None and hasattr(one, "equals") and hasattr(other, "equals"):
        if len(one) == len(sizes) and not one.equals(other):
            raise InputError("centers and radii have different indexes: align them, or use arrays")


def floats(data: bytes | bytearray, *row: int) -> Floats:
    """An array over these bytes, with rows of the given length."""
    import numpy

    return numpy.frombuffer(data).reshape(-1, *row)
