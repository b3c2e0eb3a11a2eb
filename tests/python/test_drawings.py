"""Drawings as parts and as nests."""

from pathlib import Path

import pytest

import ovalpack

pytestmark = pytest.mark.filterwarnings("ignore:.*not convex")

PLATE = '<svg><path d="M0 0h40v20h-30z"/><circle cx="20" cy="9" r="2"/></svg>'
WEDGE = '<svg><path fill="none" d="M0 0h40v20L0 0.002"/></svg>'


def test_a_drawing_is_parts_where_it_is_solved_or_said_to_be():
    Path("plate.svg").write_text(PLATE)
    assert isinstance(ovalpack.load("plate.svg"), ovalpack.Packing)
    assert "holes" in ovalpack.load("plate.svg", container="circle", as_="parts").items[0]
    assert "holes" in ovalpack.solve("plate.svg", container="circle", effort=1).items[0]


def test_several_drawings_keep_their_room_under_a_new_clearance():
    Path("plate.svg").write_text(PLATE)
    Path("wedge.svg").write_text(WEDGE)
    parts = ovalpack.load(["plate.svg", Path("wedge.svg")], container="rectangle")
    assert [item["name"] for item in parts.items] == ["plate", "wedge"]
    assert 2.004 < ovalpack.load(parts, clearance=2).clearance < 2.01


def test_a_refusal_names_the_keyword():
    Path("nest.svg").write_text(PLATE.replace("<svg>", '<svg><rect width="99" height="99"/>'))
    with pytest.raises(ovalpack.InputError, match='as_="nest"'):
        ovalpack.verify("nest.svg")
