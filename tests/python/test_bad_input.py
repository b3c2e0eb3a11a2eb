"""Whatever is unfit raises an InputError that names the argument."""

import inspect
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import ovalpack
from support import CENTERS, RADII, circles, four

ENDLESS = []
ENDLESS.append(ENDLESS)
NO_NUMBERS = [
    *(np.nan, np.inf, -np.inf, np.float32("nan"), Decimal("NaN"), Decimal("Infinity")),
    *("", "one", "1/0", "\ud800", b"1", True, np.True_, 1j, object(), {}, [[1]], ENDLESS),
    *(10**5000, Fraction(1, 10**5000), 1e300, np.datetime64(1, "s"), np.ma.masked),
]


def refused(name):
    return pytest.raises(ovalpack.InputError, match=name)


@pytest.mark.parametrize("bad", [*NO_NUMBERS, None], ids=lambda bad: type(bad).__name__)
def test_a_cell_that_is_no_number(bad):
    with refused("^centers: item 2"):
        four(1, [[0, 0], [bad, 0]])
    with refused("^radii: item 2"):
        four([1, bad, 1, 1])
    with refused("^poses: item 2"):
        ovalpack.Packing(circles(2), [[0, 0, 0], [0, 0, bad]])
    with refused("^items: item 2"):
        ovalpack.Instance([{"r": 1}, {"r": bad}], "circle")
    with refused("^clearance"):
        four(clearance=bad)
    with refused("^packing"):
        ovalpack.verify([[0, 0, 1], [0, bad, 1]], container="circle", columns="x,y,r")


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_an_array_that_is_not_finite(bad):
    with refused("^centers: item 3: y: .*not finite"):
        four(centers=CENTERS * [[1, 1], [1, 1], [1, bad], [1, 1]])
    with refused("^radii: item 1: .*not finite"):
        four(RADII * bad)
    with refused("^packing"):
        ovalpack.verify(np.array([[0, 0, 1], [bad, 0, 1]]), container="circle")


@pytest.mark.parametrize(
    "bad",
    [
        *(CENTERS.T, CENTERS.ravel(), CENTERS[None], CENTERS[:3], np.zeros((4, 4))),
        *(np.zeros((0, 2)), CENTERS.astype(complex), CENTERS > 0, np.ma.masked_less(CENTERS, 0.5)),
        *([], [[0, 0], [1], [0, 0], [0, 0]], [[0, 0, 0], [0, 0], [0, 0], [0, 0]], ["00"] * 4),
        *({(0, 0), (0, 1), (1, 0), (1, 1)}, {"x": [0] * 4, "y": [0]}, "text", 1.0, None),
    ],
    ids=lambda bad: type(bad).__name__,
)
def test_a_wrong_shape_or_type(bad):
    with refused("centers"):
        four(centers=bad)
    with refused("poses"):
        ovalpack.Packing(circles(4), bad)


@pytest.mark.parametrize(
    "bad", [RADII[:3], -RADII, CENTERS, RADII.reshape(2, 2), np.ma.masked_less(RADII, 1), {1}, None]
)
def test_unfit_radii(bad):
    with refused("radii"):
        four(bad)


def test_unfit_items_and_containers():
    for items, container, cause in [
        ([], "circle", "items is empty"),
        ([{"r": 1}, 1], "circle", "items: item 2 must be a dict"),
        ([{"r": 1, "colour": 1}], "circle", "items: item 1: unknown key `colour`"),
        ([{"r": 1, "count": 10**9}], "circle", "1,000,000"),
        ([{"vertices": [[0, 0], [2, 2], [2, 0], [0, 3]]}], "circle", "items: item 1: .*cross"),
        ("eggs.yaml", "circle", "items must be"),
        ([{"r": 1}], "blob", "container: .*blob"),
        ([{"r": 1}], {"shape": "circle", "radius": np.nan}, "container: radius"),
        ([{"r": 1}], None, "container must be"),
    ]:
        with refused(cause):
            ovalpack.Instance(items, container)


FUNCTIONS = {
    ovalpack.verify: {"packing": four()},
    ovalpack.repair: {"packing": four()},
    ovalpack.polish: {"packing": four()},
    ovalpack.draw: {"packing": four()},
    ovalpack.solve: {"instance": circles(2), "effort": 1},
    ovalpack.export: {"instance": circles(2), "output": "m.nl"},
    ovalpack.to_pyomo: {"instance": circles(2)},
    ovalpack.load: {"source": "kpc:1"},
    ovalpack.parse: {"data": "[[0, 0, 1]]"},
}
READING = re.findall(r"^ +(\w+): ", ovalpack.load.__doc__, re.MULTILINE)[1:]


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("bad", [object(), np.nan, -1, "\ud800"], ids=ascii)
def test_every_keyword_is_checked(function, bad):
    names = set(inspect.signature(function).parameters) - {"reading"}
    for name in [*sorted(names), *(READING if function is ovalpack.load else [])]:
        if (name, bad) != ("rotations", -1):
            with refused(name.rstrip("_")):
                function(**{**FUNCTIONS[function], name: bad})
    with pytest.raises(TypeError, match="colour"):
        function(**FUNCTIONS[function], colour=1)


def test_keywords_that_contradict_each_other():
    with refused("time or effort"):
        ovalpack.solve(circles(2), time=1, effort=1)
    with refused("near"):
        ovalpack.export(circles(2), "m.nl", step=1)
    with refused("angles is for files"):
        ovalpack.verify(four(), angles="degrees")
    with refused("is an instance"):
        ovalpack.verify(circles(2))


def test_files_that_cannot_be_read_or_written():
    assert issubclass(ovalpack.InputError, ValueError)
    with refused("^missing.yaml: cannot read"):
        ovalpack.load(Path("missing.yaml"))
    with refused("no/best.yaml: cannot write"):
        ovalpack.solve(circles(2), time=3600, output="no/best.yaml")


def test_no_output_replaces_an_input():
    four().save("p.dat")
    before = Path("p.dat").read_bytes()
    for call in [
        lambda: ovalpack.draw("p.dat", "p.dat", to="svg"),
        lambda: ovalpack.verify("p.dat", certificate="./p.dat"),
        lambda: ovalpack.solve("p.dat", output="p.dat"),
        lambda: ovalpack.export("p.dat", "p.mod"),
    ]:
        with refused("would replace"):
            call()
    assert Path("p.dat").read_bytes() == before
