"""Has ezdxf write drawings, and compares the ovals that ovalpack reads with those that it places.

usage: check_dxf.py OVALPACK
"""

import json
import math
import random
import subprocess
import sys
from fractions import Fraction

import ezdxf
from ezdxf import xclip
from ezdxf.math import Matrix44

NAMES = {"gbk": ["啊", "板"], "cp1251": ["Деталь", "Ёж"], "cp932": ["円", "板"]}
LAYERS = ["0", "0", "0", "parts", "off", "frozen"]


def generated(seed: int):
    """A drawing of nested blocks, in any release and code page."""
    pick = random.Random(seed)
    drawing = ezdxf.new(pick.choice(["R2000", "R2004", "R2018"]))
    drawing.encoding = pick.choice(list(NAMES))
    drawing.layers.add("off").off()
    drawing.layers.add("frozen").freeze()

    def attributes():
        own = {"layer": pick.choice(LAYERS), "invisible": int(pick.random() < 0.1)}
        return {**own, "extrusion": (0, 0, pick.choice([1, 1, -1]))}

    def point():
        return pick.randint(-50, 50), pick.randint(-50, 50)

    inner = None
    spaces = [drawing.blocks.new(name, base_point=point()) for name in NAMES[drawing.encoding]]
    for space in [*spaces, drawing.modelspace()]:
        space.add_circle(point(), pick.randint(1, 4), dxfattribs=attributes())
        space.add_ellipse(point(), (3, pick.randint(-3, 3)), 0.5, dxfattribs=attributes())
        space.add_text("label")
        if inner is not None:
            scales = {key: pick.choice([1, 1, -1, 1.5]) for key in ("xscale", "yscale")}
            turn = {"rotation": pick.choice([0, 90, 33])}
            insert = space.add_blockref(inner.name, point(), {**attributes(), **scales, **turn})
            if pick.random() < 0.3:
                insert.grid((2, 2), (pick.randint(9, 30), pick.randint(9, 30)))
            elif pick.random() < 0.1:
                xclip.XClip(insert).set_block_clipping_path([(0, 0), (1, 1)])
        inner = space
    drawing.modelspace().add_circle((500, 0), 1)
    drawing.paperspace().add_circle((0, 0), 9)
    return drawing


def shown(entities, matrix, outer_layer):
    """Points around each oval that shows, with `None` for a clipped block."""
    for entity in entities:
        layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
        is_insert = entity.dxftype() == "INSERT"
        if entity.dxf.invisible or layer == "frozen" or (layer == "off" and not is_insert):
            continue
        if is_insert and xclip.XClip(entity).has_clipping_path:
            yield None
        elif is_insert:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from shown(entity.block(), copy.matrix44() @ matrix, layer)
        elif entity.dxftype() != "TEXT":
            yield list(matrix.transform_vertices(entity.vertices(range(0, 360, 50))))


def lies_on(item, point) -> bool:
    a, b = (item["r"], item["r"]) if "r" in item else (item["a"], item["b"])
    cos, sin = math.cos(item.get("theta", 0)), math.sin(item.get("theta", 0))
    x, y = point.x - item["x"], point.y - item["y"]
    return abs(math.hypot((x * cos + y * sin) / a, (y * cos - x * sin) / b) - 1) < 1e-9


def main() -> None:
    command = [sys.argv[1], "convert", "t.dxf", "-o", "-", "--to", "json", "--container", "circle"]
    read, refused, misread = 0, 0, []
    for seed in range(100):
        generated(seed).saveas("t.dxf")
        ovals = list(shown(ezdxf.readfile("t.dxf").modelspace(), Matrix44(), "0"))
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode == 2 and None in ovals and "XCLIP" in done.stderr:
            refused += 1
            continue
        read += 1
        keys = json.loads(done.stdout or '{"items": []}')["items"]
        items = [{key: float(Fraction(size)) for key, size in item.items()} for item in keys]
        pairs = zip(items, ovals, strict=False)
        agree = all(points and all(lies_on(item, at) for at in points) for item, points in pairs)
        if len(items) != len(ovals) or not agree:
            misread.append([seed, done.stderr])
    print(json.dumps({"read": read, "refused": refused, "misread": misread}))


main()
