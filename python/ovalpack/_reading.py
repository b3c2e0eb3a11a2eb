"""Files, arrays, frames and dicts, through the readers that the command uses.

Whatever is in memory becomes the bytes of a file first. So it gets the same inference and the same
rule for doubt, and no verdict depends on whether it was saved.
"""

from __future__ import annotations

import io
import json
import math
import os
import re
import sys
from collections.abc import Callable, Mapping
from typing import Any

from . import _arguments as check
from . import _native
from ._errors import InputError
from ._frames import Column, columns_of, has_headings, is_missing


def _columns(name: str, value: Any) -> str:
    words = value if check.is_list(value) else [value]
    return ",".join(check.text(name, word) for word in words)


def _pick(name: str, value: Any) -> str:
    return check.text(name, value) if isinstance(value, str) else str(check.whole(1)(name, value))


def _rotations(name: str, value: Any) -> Any:
    if isinstance(value, str):
        return check.text(name, value)
    return [check.number(name, angle) for angle in (value if check.is_list(value) else [value])]


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "from_": check.text,
    "container": check.shape,
    "radius": check.number,
    "item": check.shape,
    "columns": _columns,
    "rows": check.text,
    "anchor": check.text,
    "as_": check.text,
    "strict": check.flag,
    "decimal": check.text,
    "angles": check.text,
    "axes": check.text,
    "pick": _pick,
    "clearance": check.number,
    "margin": check.number,
    "rotations": _rotations,
}

_TRUE = (True, "true", "True", "yes", "x")

# The keywords that also apply to an instance or a packing that has been read already.
AMENDMENTS = ("container", "radius", "clearance", "margin", "rotations")


def options(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The reading keywords that were given, checked."""
    for key in keywords.keys() - _CHECKS.keys():
        raise TypeError(f"got an unexpected keyword argument {key!r}")
    given = {key: _CHECKS[key](key, value) for key, value in keywords.items() if value is not None}
    if "item" in given and "radius" in given:
        raise InputError("give either item or radius")
    return given


def read(name: str, source: Any, given: dict[str, Any]) -> _native.Document:
    """The instance or packing in a file or in memory. Messages call the latter `name`."""
    if check.is_path(source):
        return _native.load(check.path(name, source), given, False)[0]
    if are_paths(source):
        first, *more = (check.path(name, path) for path in source)
        return _native.load(first, {**given, "more_drawings": more}, False)[0]
    if check.are_geometries(source):
        # Each polygon is an item, where it lies.
        source = {"items": [{"shape": polygon, "x": 0, "y": 0} for polygon in source]}
    if check.is_numpy(source, "ndarray") and _is_plain_array(source):
        import numpy

        saved = io.BytesIO()
        numpy.save(saved, source)
        return _native.parse(name, saved.getvalue(), given)
    if not isinstance(source, Mapping) and (columns := columns_of(source)) is not None:
        return _read_frame(name, columns, given)
    if isinstance(source, io.IOBase) or hasattr(type(source), "read"):
        own = getattr(source, "name", None)
        own = own.encode(errors="replace").decode() if isinstance(own, str) else name
        return parse(own, source.read(), given)
    if not (isinstance(source, Mapping) or check.is_list(source)):
        wanted = "an Instance, a Packing, a path, an array, a data frame, a list or a dict"
        raise check.unfit(name, wanted, source)
    if isinstance(source, Mapping) and "shapely" in sys.modules:
        source = _without_geometries(name, source)
    document = _read_tree(name, source, given)
    if isinstance(source, Mapping):
        lists = [(key, cells) for key, cells in source.items() if isinstance(cells, (list, tuple))]
        _check_gaps(name, [(k, [*it]) for k, it in lists if len(it) == len(document)], {}, document)
    return document


def parse(name: str, data: Any, given: dict[str, Any]) -> _native.Document:
    if isinstance(data, str):
        data = check.text("data", data).encode()
    if not isinstance(data, (bytes, bytearray, memoryview)):
        raise check.unfit("data", "a string or bytes", data)
    return _native.parse(name, bytes(data), given)


def are_paths(source: Any) -> bool:
    """Whether it is a list of drawings' paths."""
    if not isinstance(source, (list, tuple)) or not source or not all(map(check.is_path, source)):
        return False
    return all(os.fsdecode(path).lower().endswith((".dxf", ".svg")) for path in source)


def _without_geometries(name: str, source: Mapping[str, Any]) -> dict[str, Any]:
    """A dict like our files', with rings for any Shapely polygons."""
    plain = dict(source)
    if "container" in plain:
        plain["container"] = check.with_rings(f"{name}: container", plain["container"])
    if isinstance(plain.get("items"), (list, tuple)):
        numbered = enumerate(plain["items"], 1)
        plain["items"] = [check.with_rings(f"{name}: item {at}", item) for at, item in numbered]
    return plain


def _is_plain_array(array: Any) -> bool:
    return type(array).__name__ == "ndarray" and array.dtype.kind in "fiu"


def _read_tree(name: str, tree: Any, given: dict[str, Any]) -> _native.Document:
    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if (columns := columns_of(value)) is not None:
            return _as_json(columns)
        if check.is_bool(value):
            return bool(value)
        if check.is_list(value):
            return value.tolist() if hasattr(value, "tolist") else list(value)
        return check.number(f"{name}: a value", value)

    try:
        data = _encode(tree, json.JSONEncoder(default=plain).encode)
    except InputError:
        raise
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{name}: {error}") from error
    try:
        return _native.parse(name, data.encode(), {"from_": "json", **given})
    except InputError as error:
        # The user has never seen that text.
        raise InputError(re.sub(r"^(\w+): line 1: ", r"\1: ", str(error))) from None


def _encode(tree: Any, encode: Callable[[Any], str]) -> str:
    """JSON, made in pieces that are short enough for Ctrl-C to come between them."""
    if isinstance(tree, dict) and all(isinstance(key, str) for key in tree):
        entries = (f"{encode(key)}: {_encode(inner, encode)}" for key, inner in tree.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(tree, list) or check.is_numpy(tree, "ndarray") and tree.ndim > 0:
        pieces = (encode(tree[at : at + 10_000])[1:-1] for at in range(0, len(tree), 10_000))
        return "[" + ", ".join(pieces) + "]"
    return encode(tree)


def _as_json(columns: list[Column], are_renamed: bool = False) -> Any:
    """A frame as records or, where those would not be known for items, as pandas' "split" form."""
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    if not has_headings(columns):
        return rows
    headings = [check.text("a heading", str(heading)) for heading, _ in columns]
    are_known = any(map(_native.key_of_heading, headings))
    if are_renamed or not are_known or len(set(headings)) < len(headings):
        return {"columns": headings, "data": rows}
    return [dict(zip(headings, row, strict=True)) for row in rows]


def _read_frame(name: str, columns: list[Column], given: dict[str, Any]) -> _native.Document:
    if not columns or not columns[0][1]:
        raise InputError(f"{name} is empty")
    cells = [(heading, [_cell(name, cell) for cell in column]) for heading, column in columns]
    document = _read_tree(name, _as_json(cells, "columns" in given), given)
    if len(document) + document.keep_out_count() < len(columns[0][1]):
        raise InputError(f"{name}: some rows hold no item, but only NaN or None")
    _check_gaps(name, cells, given, document)
    return document


def _cell(name: str, cell: Any) -> Any:
    """A frame's cell as a table would hold it. A list of vertices or of angles becomes text."""
    if is_missing(cell):
        return None
    if isinstance(cell, (float, int, str)):
        return cell
    if check.is_list(cell):
        return json.dumps(check.entry(f"{name}: a cell", cell)).replace('"', "")
    try:
        return bool(cell) if check.is_bool(cell) else check.number(name, cell)
    except InputError:
        # Such as a date. The reader refuses it if it needs that column.
        return str(cell)


def _check_gaps(
    name: str, columns: list[Column], given: dict[str, Any], document: _native.Document
) -> None:
    """Refuses a packing's empty cells where the reader would assume a default.

    A frame marks an empty cell with NaN, but a solver's lost angle must not pass for 0.
    """
    has_gaps = any(is_missing(cell) for _, cells in columns for cell in cells)
    if not (has_gaps and document.is_packing()):
        return
    headings = given.get("columns", "").replace(",", " ").split() or [key for key, _ in columns]
    keys = [_native.key_of_heading(check.text(name, str(heading))) for heading in headings]
    keyed = list(zip(keys, (cells for _, cells in columns), strict=False))
    angles = [cells for key, cells in keyed if key in ("theta", "theta_rad", "theta_deg", "angle")]
    axes = [cells for key, cells in keyed if key in ("a", "major")]
    of_eggs = [(key, cells) for key, cells in keyed if key in ("p", "t")]
    marks = [cells for heading, cells in columns if heading == "keep_out"]
    rows = [at for at in range(len(columns[0][1])) if not any(it[at] in _TRUE for it in marks)]
    for row, radius in zip(rows, memoryview(document.radii()).cast("d"), strict=False):
        lost = []
        if angles and math.isnan(radius) and all(is_missing(cells[row]) for cells in angles):
            lost.append("angle")
        if of_eggs and not all(is_missing(cells[row]) for cells in axes):
            lost.extend(str(key) for key, cells in of_eggs if is_missing(cells[row]))
        if lost:
            raise InputError(f"{name}: item {row + 1}: its {lost[0]} is NaN or missing")
