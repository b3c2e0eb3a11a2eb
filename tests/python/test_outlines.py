"""Outlines, holes, keep-outs and sheets, against Shapely."""

import copy
import math
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import affinity

import ovalpack

pytestmark = pytest.mark.filterwarnings("ignore:.*not convex")

FORMATS = Path(__file__).parents[1] / "command/formats"
FRAME = shapely.box(0, 0, 10, 10) - shapely.box(2, 2, 8, 8)
HOOK = shapely.Polygon([(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)])
TRAY = shapely.box(-1, -1, 30, 12) - shapely.box(20, 4, 22, 6) - shapely.box(25, 8, 30, 12)


@pytest.fixture
def nest():
    return ovalpack.load(FORMATS / "samples/nest.yaml")


def test_shapely_polygons_come_back_with_their_holes():
    items = [FRAME, {"shape": HOOK, "count": 2, "rotations_deg": [0, 90]}]
    poses = [[0, 0, 0], [3, 3, 0], [16, 1, 90]]
    packing = ovalpack.Packing(ovalpack.Instance(items, TRAY), poses, angles="degrees")
    turned = affinity.translate(affinity.rotate(HOOK, 90, origin=(0, 0)), 16, 1)
    expected = [FRAME, affinity.translate(HOOK, 3, 3), turned, TRAY]
    found = [*packing.to_shapely(), packing.container_to_shapely()]
    assert all((own ^ other).area < 1e-12 for own, other in zip(found, expected, strict=True))
    assert ovalpack.verify(packing, tol=0).verdict == "certified"
    assert "holes=[1 ring]" in repr(packing)


@pytest.mark.parametrize(("x", "y"), [(3, 3), (4, 5), (4.001, 5), (12, 4), (19, 3.5), (26, 6)])
def test_a_list_of_polygons_is_a_packing_that_shapely_judges_alike(x, y):
    hook = affinity.translate(HOOK, x, y)
    is_valid = TRAY.covers(hook) and (hook & FRAME).area == 0
    for shapes in [FRAME, hook], np.array([FRAME, hook]), pd.Series([FRAME, hook]):
        verdict = ovalpack.verify(shapes, container=TRAY, tol=0).verdict
        assert verdict == ("certified" if is_valid else "violated")


def test_every_way_to_give_a_polygon_gives_the_same_item():
    rings = {"vertices": FRAME.exterior.coords, "holes": [FRAME.interiors[0].coords]}
    instance = ovalpack.Instance([rings], TRAY)
    for item in (
        FRAME,
        shapely.MultiPolygon([FRAME]),
        {"vertices": FRAME},
        {"vertices": FRAME.exterior, "holes": FRAME.interiors},
        {"vertices": np.array(FRAME.exterior.coords), "holes": np.array([rings["holes"][0]])},
    ):
        assert ovalpack.Instance([item], TRAY) == instance
    assert ovalpack.Instance(np.array([FRAME]), {"shape": TRAY}) == instance
    assert ovalpack.Instance.from_dict({"container": TRAY, "items": [{"shape": FRAME}]}) == instance
    placed = ovalpack.load({"x": [0], "y": [0]}, item=FRAME, container=TRAY)
    assert placed.to_shapely()[0].equals(FRAME)


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        (shapely.force_3d(HOOK, 1), "has z"),
        ({"vertices": shapely.force_3d(HOOK.exterior, 1)}, "has z"),
        (shapely.MultiPolygon([HOOK, affinity.translate(HOOK, 9)]), "one polygon"),
        (shapely.LineString([(0, 0), (1, 0), (0, 1)]), "one polygon"),
        (shapely.Polygon(), "one polygon"),
        (shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 3)]), "cross"),
        ({"shape": FRAME, "holes": []}, "twice"),
    ],
)
def test_what_is_no_outline_is_refused(item, cause):
    with pytest.raises(ovalpack.InputError, match=f"item 1.*{cause}"):
        ovalpack.Instance([item], "circle")


def test_arcs_become_chords(nest):
    gasket = nest.to_shapely(quad_segs=16)[0]
    middle = shapely.Point(5, 5)
    assert (gasket ^ (middle.buffer(4, 16) - middle.buffer(3, 16))).area < 1e-12
    area = ovalpack.verify(nest).container["area"]
    assert nest.container_to_shapely(quad_segs=2000).area == pytest.approx(area)
    keys = {"shape": TRAY, "scale": 2, "center": [1, 0], "theta_deg": 90}
    moved = ovalpack.Packing.from_circles([[0, 0]], 1, keys).container_to_shapely()
    assert (moved ^ affinity.affine_transform(TRAY, [0, -2, 2, 0, 1, 0])).area < 1e-9


def test_keep_outs_are_no_items(nest):
    assert len(nest) == len(nest.items) == len(nest.to_shapely()) == len(nest.radii) == 3
    assert [keys.get("sheet") for keys in nest.keep_outs] == [None, 2]
    clamp, peg = nest.keep_outs_to_shapely()
    assert clamp.equals(shapely.box(-1, 9, 1, 13)) and peg.area == pytest.approx(math.pi, 1e-3)
    keys = nest.to_dict()
    keys["items"][-1]["x"] = 7
    moved = ovalpack.Packing.from_dict(keys)
    assert moved != nest and ovalpack.verify(moved).verdict == "violated"
    rows = pd.DataFrame({"r": [1, 1], "x": [0, 1.5], "y": 0, "keep_out": [True, None]})
    assert ovalpack.verify(rows, container="circle").verdict == "violated"


def test_sheets_go_in_and_out(nest):
    assert nest.sheets == [1, 1, 2]
    poses = [[5, 5, 0], [5, 5, 0], [8, 2, 90]]
    columns = pd.DataFrame(poses, columns=["x", "y", "theta_deg"]).assign(sheet=nest.sheets)
    for packing in (
        ovalpack.Packing(nest.instance, poses, angles="degrees", sheets=np.array([1, 1, 2])),
        ovalpack.Packing(nest.instance, columns),
    ):
        assert packing.sheets == nest.sheets and ovalpack.verify(packing, tol=0)
    assert not ovalpack.verify(ovalpack.Packing(nest.instance, poses, angles="degrees"))
    for sheets in [1, 2], [0, 1, 1], [1, 1, 1.5]:
        with pytest.raises(ovalpack.InputError, match="sheets"):
            ovalpack.Packing(nest.instance, poses, angles="degrees", sheets=sheets)
    fixed = ovalpack.Instance([{"r": 1, "x": "1/3", "y": 0, "sheet": 2, "fixed": True}], "circle")
    for sheets in None, [2]:
        assert ovalpack.Packing(fixed, [[1 / 3, 0.0, 0.0]], sheets=sheets).sheets == [2]


def test_pickles_dicts_and_files_keep_everything(nest):
    strip = ovalpack.load(FORMATS / "nesting/sparrow.json")
    assert strip.container["free"] == "width" and strip.reading["format"] == "sparrow"
    for content in nest, nest.instance, strip:
        assert pickle.loads(pickle.dumps(content)) == content == copy.deepcopy(content)
        assert type(content).from_dict(content.to_dict()) == content
        for to in "yaml", "csv", "ampl":
            assert ovalpack.parse(content.to_text(to)) == content
    assert ovalpack.parse(strip.to_text().replace("7.0,", "7,")) == strip
    assert ovalpack.parse(strip.to_text().replace("free: width", "free: height")) != strip
