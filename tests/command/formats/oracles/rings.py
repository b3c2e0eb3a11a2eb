"""An item's keys as a Shapely polygon, by ezdxf's arcs."""

import math
from fractions import Fraction

import shapely
from ezdxf.math import ConstructionArc, bulge_to_arc
from shapely import affinity


def flattened(ring, error):
    vertices = [[float(Fraction(number)) for number in vertex] for vertex in ring]
    for (x, y, *bulge), following in zip(vertices, vertices[1:] + vertices[:1], strict=True):
        yield x, y
        if bulge:
            center, start, end, radius = bulge_to_arc((x, y), following[:2], bulge[0])
            arc = ConstructionArc(center, radius, math.degrees(start), math.degrees(end))
            points = [(point.x, point.y) for point in arc.flattening(error)][1:-1]
            yield from points if bulge[0] > 0 else reversed(points)


def polygon_of(item, error):
    rings = [list(flattened(ring, error)) for ring in [item["vertices"], *item.get("holes", [])]]
    turned = affinity.rotate(shapely.Polygon(rings[0], rings[1:]), item.get("theta_deg", 0), (0, 0))
    return affinity.translate(turned, *(float(Fraction(item.get(key, 0))) for key in "xy"))
