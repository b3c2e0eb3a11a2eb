"""Arrays and data frames, and the rule for doubt."""

import io
import json
import math

import numpy as np
import pandas as pd
import pytest

import ovalpack
from support import CENTERS, EVERY_KIND, RADII, command, four

CIRCLES = {"x": CENTERS[:, 0], "y": CENTERS[:, 1], "r": RADII}
ELLIPSES = {"x": [-1.0, 1.0], "y": [0, 0], "a": [2, 2], "b": [1, 1]}


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(CIRCLES)[["r", "y", "x"]],
        pd.DataFrame(CIRCLES).set_index(["x", "y"]),
        pd.DataFrame({"colour": "#ff0000", "when": pd.Timestamp(0), **CIRCLES}),
        pd.DataFrame({"cx": CIRCLES["x"], "cy": CIRCLES["y"], "diameter": 0.5}).convert_dtypes(),
        pd.DataFrame(CIRCLES).to_records(index=False),
        pd.DataFrame(CIRCLES).to_dict("records"),
        pd.DataFrame(np.column_stack([CENTERS, RADII])),
        CIRCLES,
        {"centers": CENTERS, "radii": RADII},
        (CENTERS, RADII),
        io.StringIO(pd.DataFrame(CIRCLES).to_csv(index=False)),
    ],
    ids=lambda table: type(table).__name__,
)
def test_a_table_in_any_form_is_the_same_packing(table):
    assert ovalpack.load(table, container="unit-square") == four()


@pytest.mark.parametrize(
    "columns, keyword, value",
    [
        ({**CIRCLES, "minor": 0.1}, "columns", "x,y,r,_"),
        ({**CIRCLES, "area": math.pi / 64}, "columns", "x,y,diameter,_"),
        ({**CIRCLES, "run": [1, 1, 2, 2]}, "columns", "x,y,r,_"),
        ({"u": CIRCLES["x"], "v": CIRCLES["y"], "w": RADII}, "columns", "x,y,r"),
        ({**ELLIPSES, "angle": 90}, "angles", "degrees"),
        ({**ELLIPSES, "theta": 90}, "angles", "degrees"),
        ({"x": [0], "y": [0], "major": [2], "minor": [1], "theta": [1]}, "axes", "full"),
    ],
)
def test_a_frame_is_doubted_and_settled_as_its_file_is(columns, keyword, value):
    frame = pd.DataFrame(columns)
    frame.to_csv("t.csv", index=False)
    assert f"--{keyword}" in command("verify", "t.csv", "--container=circle").stderr
    advice = f'^packing: .*(`{keyword}`|{keyword}="{value}")'
    with pytest.raises(ovalpack.InputError, match=advice):
        ovalpack.verify(frame, container="circle")
    settled = ovalpack.load(frame, container="circle", **{keyword: value})
    converted = command("convert", "t.csv", "-o-", "--container=circle", f"--{keyword}={value}")
    assert settled == ovalpack.parse(converted.stdout)


@pytest.mark.parametrize("column", ["x", "y", "a", "b", "theta", "Angle (deg)", None])
@pytest.mark.parametrize("rows", [[1], [0, 1]])
@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_no_lost_number_in_a_frame_gets_a_verdict(column, rows, value):
    angle = "Angle (deg)" if column == "Angle (deg)" else "theta"
    frame = pd.DataFrame({**ELLIPSES, angle: 1.5}, dtype=float)
    assert ovalpack.verify(frame, container="circle").verdict == "violated"
    frame.loc[rows, column or slice(None)] = value
    with pytest.raises(ovalpack.InputError, match="^packing"):
        ovalpack.verify(frame, container="circle")


def test_no_lost_number_passes_for_its_default():
    for key, value in [("theta", 1.0), ("p", 4), ("t", 0.1)]:
        columns = {**ELLIPSES, "theta": [0, 0], key: [value, None]}
        for table in (columns, pd.DataFrame(columns)):
            with pytest.raises(ovalpack.InputError, match="^packing: item 2: its .* is NaN"):
                ovalpack.verify(table, container="circle")


def test_a_frame_of_a_packings_own_items_is_that_packing():
    instance = ovalpack.Instance([*EVERY_KIND[:-2], {"r": 1}], "circle")
    packing = ovalpack.Packing(instance, [[3 * k, 0, k % 2] for k in range(6)])
    assert ovalpack.load(pd.DataFrame(packing.items), container="circle") == packing


def test_a_parts_list_has_empty_cells_and_lists():
    items = [
        {"shape": "rectangle", "width": 3, "height": 2, "rotations_deg": [0, 22.5], "count": 2},
        {"shape": "polygon", "vertices": [[0, 0], [1, 0], [0, 0.5]], "name": "=wedge"},
        {"shape": "circle", "r": 0.5, "x": 1, "y": 2, "fixed": True},
    ]
    rules = {"container": "square", "margin": 0.1, "name": "parts"}
    assert ovalpack.Instance(pd.DataFrame(items), **rules) == ovalpack.Instance(items, **rules)


def test_centres_and_poses_are_taken_by_their_headings():
    frame = pd.DataFrame({"y": [1, 2], "x": [3, 9], "r": 1, "diameter": 2, "theta_deg": 90})
    packing = ovalpack.Packing.from_circles(frame[["y", "x"]], frame.r, "circle")
    assert packing.centers.tolist() == [[3, 1], [9, 2]]
    squares = ovalpack.Instance([{"shape": "square", "side": 1, "count": 2}], "circle")
    placed = ovalpack.Packing(squares, frame[["theta_deg", "y", "x"]]).items[0]
    assert (placed["x"], placed["y"], placed["theta_deg"]) == (3, 1, 90)
    for centers, radii, cause in [
        (frame[["x", "r"]], 1, "centers: the columns `x, r`"),
        (frame[["x", "y"]], frame.diameter, "radii: the column `diameter`"),
        (frame[["x", "y"]], frame.r[::-1], "different indexes"),
    ]:
        with pytest.raises(ovalpack.InputError, match=cause):
            ovalpack.Packing.from_circles(centers, radii, "circle")
    with pytest.raises(ovalpack.InputError, match="poses: the columns `x, y, r`"):
        ovalpack.Packing(squares, frame[["x", "y", "r"]])


def test_poses_that_look_like_degrees_need_their_unit():
    item = {"shape": "square", "side": 1}
    squares = ovalpack.Instance([item, item], {"shape": "rectangle", "width": 2, "height": 1})
    poses = np.array([[-0.5, 0, 0], [0.5, 0, 90]])
    with pytest.raises(ovalpack.InputError, match="poses: item 2: .*angles='degrees'"):
        ovalpack.Packing(squares, poses)
    for unit, verdict in [("degrees", "certified"), ("radians", "violated")]:
        assert ovalpack.verify(ovalpack.Packing(squares, poses, angles=unit)).verdict == verdict
    read = ovalpack.load(poses, item=item, container=squares.container, angles="degrees")
    assert ovalpack.verify(read, tol=0).verdict == "certified"


def test_what_was_inferred_is_noted():
    report = ovalpack.verify(np.column_stack([CENTERS, RADII]), container="unit-square")
    assert any("x y r" in note for note in report.packing.notes)
    assert "x y r" in str(report) and report.to_dict()["notes"] == report.packing.notes


def test_several_packings_in_a_file():
    np.savez("runs.npz", centers=[CENTERS, CENTERS], radii=[RADII, RADII / 2])
    with pytest.raises(ovalpack.InputError, match="`pick`"):
        ovalpack.load("runs.npz", container="unit-square")
    assert ovalpack.load("runs.npz", container="unit-square", pick=2) == four(RADII / 2)
    assert ovalpack.load_all("runs.npz", container="unit-square") == [four(), four(RADII / 2)]
    assert len(ovalpack.load_all("kpc:1-28")) == 28


def test_the_other_keywords_for_reading():
    keywords = {"from_": "csv", "decimal": "comma", "radius": "1/4", "container": "unit-square"}
    assert ovalpack.parse("x;y\n0,250;0,750\n", **keywords).poses.tolist() == [[0.25, 0.75, 0]]
    for rotations in ("0,90", [0, 90], np.array([0.0, 90.0])):
        ruled = ovalpack.load("kpc:100", rotations=rotations, clearance=0.5, margin="1/8")
        assert (ruled.items[0]["rotations_deg"], ruled.clearance, ruled.margin) == (
            [0, 90],
            0.5,
            "1/8",
        )


def test_a_report_accounts_for_its_source_as_the_command_does():
    with open("t.csv", "w") as file:
        file.write("x,y,a,b,angle,colour\n0,0,9,1,2,red\n0,2.1,9,1,2,blue\n")
    report = ovalpack.verify("t.csv", container="circle")
    assert report.reading == {
        "format": "csv",
        "assumed": ["angles with no unit were read as radians"],
        "unused": ["column `colour`"],
    }
    assert str(report).splitlines()[1].endswith("2 ellipses; 1 assumption; 1 column unused")
    assert "with `angles` degrees it would be certified" in str(report)
    printed = command("verify", "t.csv", "--container=circle", "--json").stdout
    assert report.to_dict() == json.loads(printed)
    with pytest.raises(ovalpack.InputError, match="unused: column `colour`"):
        ovalpack.load("t.csv", container="circle", strict=True)
    flags = {"rows": "2-", "columns": "x,y,a,b,theta,_", "angles": "degrees", "strict": True}
    assert ovalpack.verify("t.csv", container="circle", **flags).verdict == "certified"
