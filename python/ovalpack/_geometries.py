"""Outlines as Shapely's geometries."""

import importlib
from typing import Any

from . import _native
from ._arguments import whole
from ._arrays import floats


def geometries(document: _native.Document, what: str, quad_segs: int) -> list[Any]:
    try:
        shapely = importlib.import_module("shapely")
    except ImportError as error:
        raise ImportError("this needs Shapely: pip install shapely") from error
    data, shapes = document.outlines(what, whole(1, 10_000)("quad_segs", quad_segs))
    points, start, found = floats(data, 2), 0, []
    for counts in shapes:
        rings = []
        for count in counts:
            rings.append(points[start : start + count])
            start += count
        outer, *holes = rings
        found.append(shapely.Point(outer[0]) if counts == [1] else shapely.Polygon(outer, holes))
    return found
