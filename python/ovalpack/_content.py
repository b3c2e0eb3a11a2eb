"""Instances and packings."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as check
from . import _arrays, _native, _reading
from ._errors import InputError, in_python, warn
from ._frames import columns_of
from ._geometries import geometries

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._types import Array, Floats, Geometry, Layout, Number, Path, Reading, Shape, Table

# Larger pictures make a browser crawl.
_MOST_SHOWN = 20_000
# Solvers write radians up to 4π. Larger angles, up to 360, look like degrees.
_MOST_RADIANS = 12.567


def _plain_number(written: str) -> float | str:
    """The float that means exactly this decimal or, if there is none, the decimal's text."""
    nearest = float(written)
    shortest = repr(nearest)
    return nearest if shortest == written or Decimal(shortest) == Decimal(written) else written


def _exact(value: Any, key: str = "") -> Any:
    """A part of `to_dict`, with each number as a fraction."""
    if isinstance(value, dict):
        return {own: _exact(inner, own) for own, inner in value.items()}
    if isinstance(value, list):
        return [_exact(inner) for inner in value]
    if isinstance(value, bool) or key in ("name", "shape", "center", "free"):
        return value
    above, _, below = str(value).partition("/")
    return Fraction(above) / Fraction(below or 1)


def _setting(container: Any, clearance: Any, margin: Any, name: Any) -> Any:
    gaps = check.number("clearance", clearance), check.number("margin", margin)
    return check.shape("container", container), *gaps, check.optional(check.text, "name", name)


class Content:
    """What instances and packings have in common. Both are immutable."""

    _document: _native.Document
    # What reports repeat: the input's name, and its reader's notes and warnings.
    _file: str | None = None
    _notes: tuple[str, ...] = ()
    _warnings: tuple[str, ...] = ()
    # A report's `reading` as JSON, and its line `read as`.
    _account: tuple[str, str | None] = ('{"format": null, "assumed": [], "unused": []}', None)

    @classmethod
    def _around(cls, document: _native.Document) -> Self:
        content = cls.__new__(cls)
        content._document = document
        return content

    def _take(self, document: _native.Document, is_file: bool = False) -> Self:
        """Holds a document that was just read or built, and issues its warnings."""
        self._document = document
        name, notes, warnings = document.origin()
        self._account = document.reading()
        if notes or warnings or is_file:
            self._file = name if is_file else None
            self._notes, self._warnings = tuple(notes), tuple(warnings)
            warn(warnings, name)
        return self

    @property
    def name(self) -> str | None:
        """The name for reports and pictures."""
        return self._document.title()

    @property
    def notes(self) -> list[str]:
        """A sentence for each thing that was inferred or left out in reading it."""
        return [in_python(note) for note in self._notes]

    @property
    def reading(self) -> dict[str, Any]:
        """Its source's "format", and lists of what was "assumed" and what was left "unused"."""
        account: dict[str, Any] = json.loads(self._account[0])
        return {**account, "assumed": [in_python(text) for text in account["assumed"]]}

    @property
    def container(self) -> dict[str, Any]:
        """The container's keys. `Report.container` has its measures, and a size that was fitted."""
        return dict(self._head()["container"])

    @property
    def clearance(self) -> float | str:
        """The least distance between two items."""
        gap: float | str = self._head().get("clearance", 0)
        return gap

    @property
    def margin(self) -> float | str:
        """The least distance from an item to the wall."""
        gap: float | str = self._head().get("margin", 0)
        return gap

    @property
    def items(self) -> list[dict[str, Any]]:
        """The keys of each item, as in `to_dict`, but with a dict for each copy."""
        groups = [(keys.pop("count", 1), keys) for keys in self.to_dict()["items"]]
        return [dict(keys) for count, keys in groups for _ in range(count)][: len(self)]

    @property
    def keep_outs(self) -> list[dict[str, Any]]:
        """The keys of each keep-out. They end the items of `to_dict`, and are not in `items`."""
        return list(self._head()["items"][1:])

    @property
    def radii(self) -> Floats:
        """The items' radii, as an array. An item that is no circle has NaN."""
        return _arrays.floats(self._document.radii())

    def to_dict(self) -> dict[str, Any]:
        """The keys of its JSON file, which `from_dict` takes back.

        No digit is lost: a number that no float means, such as 1/3, is a string.
        """
        return dict(json.loads(self._document.text("json")[0], parse_float=_plain_number))

    def to_text(self, to: str = "yaml") -> str:
        """The text of its file, in a format that `save` writes."""
        text, losses = self._document.text(check.text("to", to))
        warn(losses)
        return text

    def save(self, path: Path, *, to: str | None = None) -> None:
        """Writes a file, whole or not at all, and warns of whatever its format cannot hold.

        The format is that of the extension, unless `to` names one: "yaml", "json", "csv", "tsv",
        "packomania", "pac", "shp", "ampl" or "sparrow". A certified packing stays certified.
        """
        name = check.path("path", path)
        warn(self._document.save(name, check.optional(check.text, "to", to)), name)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], **reading: Unpack[Reading]) -> Self:
        """Reads what `to_dict` gives, or any other dict that `ovalpack.load` reads."""
        if not isinstance(data, Mapping):
            raise check.unfit("data", "a dict", data)
        document = cls._fit(_reading.read("data", data, _reading.options(reading)))
        return cls.__new__(cls)._take(document)

    @staticmethod
    def _fit(document: _native.Document) -> _native.Document:
        """The document as this class holds it."""
        return document.without_poses() if document.is_packing() else document

    def _head(self) -> dict[str, Any]:
        return Content._around(self._document.sample()).to_dict()

    def __len__(self) -> int:
        return len(self._document)

    def __eq__(self, other: object) -> bool:
        """Whether they have the same keys with exactly the same numbers, however written."""
        if not isinstance(other, Content):
            return NotImplemented
        if self._document.equals(other._document):
            return True
        return hash(self) == hash(other) and self._by_value() == other._by_value()

    def _by_value(self) -> Any:
        return _exact({**self._head(), "items": self.items + self.keep_outs})

    def __hash__(self) -> int:
        poses = self._document.poses() if self._document.is_packing() else bytearray()
        return hash((len(self), self.name, *memoryview(poses).cast("d")))

    def __repr__(self) -> str:
        head = self._head()
        container = dict(head["container"])
        if "vertices" in container:
            container["vertices"] = f"[{len(container['vertices'])} points]"
        if holes := len(container.get("holes", ())):
            container["holes"] = f"[{holes} ring{'s' * (holes > 1)}]"
        shape = container.pop("shape")
        sizes = ", ".join(f"{key}={value}" for key, value in container.items())
        name = "" if self.name is None else f" {self.name!r}"
        items = "1 item" if len(self) == 1 else f"{len(self):,} items"
        rules = "".join(f", {key}={head[key]}" for key in ("clearance", "margin") if key in head)
        return f"<{type(self).__name__}{name}: {items} in {shape}({sizes}){rules}>"

    def __getstate__(self) -> dict[str, Any]:
        # Our JSON has every digit, and every later release reads it.
        return {**vars(self), "_document": self._document.text("json")[0]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        document = _reading.parse("pickle", state["_document"], {"from_": "json"})
        vars(self).update(state, _document=self._fit(document))


class Instance(Content):
    """Items to pack, the container to pack them in, and the rules to obey.

        >>> Instance([{"a": 1, "b": 0.5, "count": 5}, {"r": "1/3"}], container="polygon:5")
        <Instance: 6 items in polygon(sides=5)>

    Args:
        items: A dict for each item, with the keys that it has in a file. Or a table of them: a
            data frame, a dict of columns or an array. A Shapely polygon may stand for a dict, or
            for its "shape", here and in `container`.
        container: "circle", "rectangle", "ellipse", "square", "polygon:5", "unit-square", or a
            dict such as {"shape": "rectangle", "height": 3}. It needs no size.
        clearance: The least distance between two items.
        margin: The least distance from an item to the wall.
        name: A name for reports and pictures.
        **layout: `rotations`, and what a table's columns hold, as for `ovalpack.load`.
    """

    def __init__(
        self,
        items: Iterable[Mapping[str, Any] | Geometry] | Table,
        container: Shape,
        *,
        clearance: Number = 0,
        margin: Number = 0,
        name: str | None = None,
        **layout: Unpack[Layout],
    ) -> None:
        setting, given = _setting(container, clearance, margin, name), _reading.options(layout)
        is_frame = hasattr(items, "shape") and not check.are_geometries(items)
        listed: Any = list(items) if check.is_list(items) and not is_frame else items  # type: ignore[arg-type]
        if not (isinstance(listed, list) or is_frame or columns_of(listed)):
            raise check.unfit("items", "a list of dicts, or a table", listed)
        if isinstance(listed, list) and not listed:
            raise InputError("items is empty")
        if isinstance(listed, list) and not check.is_list(listed[0]):
            if not given.keys() <= {"rotations"}:
                raise InputError(f"{min(given.keys() - {'rotations'})} is for a table of items")
            keys = [check.keys(f"items: item {at}", item) for at, item in enumerate(listed, 1)]
            document = _native.build(keys, setting)
            self._take(_native.amend("items", document, given) if given else document)
        else:
            gaps = {"clearance": setting[1], "margin": setting[2]}
            rules = {key: gap for key, gap in gaps.items() if gap != "0"}
            self._take(_reading.read("items", listed, {**given, **rules, "container": setting[0]}))
            self._document = self._document.without_poses(setting[3])


class Packing(Content):
    """An instance with a pose for each item. Only `ovalpack.verify` says whether it is valid.

    Args:
        instance: The items, the container and the rules. If the container has no size, the
            smallest one about its centre is meant.
        poses: A row for each item, fixed ones included: x, y and, if it is turned, its angle.
            A data frame's columns are taken by their names.
        angles: The angles' unit. Without one they are radians, and are refused if they look like
            degrees. Degrees stay exact for polygons, and for items with `rotations_deg`.
        sheets: The copy of the container that each item lies on, from 1. A frame of poses may
            have the column `sheet` instead.
    """

    _summary = "{}"
    _left_out: tuple[int, ...] = ()

    def __init__(
        self,
        instance: Instance,
        poses: Table,
        *,
        angles: Literal["degrees", "radians"] | None = None,
        sheets: Array | None = None,
    ) -> None:
        if not isinstance(instance, Content):
            raise check.unfit("instance", "an Instance", instance)
        if check.optional(check.text, "angles", angles) not in (None, "degrees", "radians"):
            raise check.unfit("angles", "'degrees' or 'radians'", angles)
        poses, numbers = _arrays.split_sheets(poses, sheets, len(instance))
        table, own_unit = _arrays.by_headings("poses", poses, takes_angle=True)
        if own_unit and angles and own_unit != angles:
            raise InputError(f"angles is {angles!r}, but the heading in poses says {own_unit}")
        cells, count, width = _arrays.rows("poses", table, (2, 3))
        if count != len(instance):
            raise InputError(f"there are {len(instance)} items but {count} poses")
        unit = own_unit or angles
        in_degrees = unit == "degrees"
        self._document = _native.place(instance._document, cells, width == 3, in_degrees, numbers)
        self._notes, self._warnings = instance._notes, instance._warnings
        self._account = instance._account
        if unit is None and width == 3:
            self._check_radians()

    def _check_radians(self) -> None:
        turns = memoryview(self._document.poses()).cast("d")[2::3]
        radii = memoryview(self._document.radii()).cast("d")
        for number, (turn, radius) in enumerate(zip(turns, radii, strict=True), 1):
            if _MOST_RADIANS < abs(turn) <= 360 and math.isnan(radius):
                raise InputError(
                    f"poses: item {number}: the angle {turn:g} may be in degrees: "
                    "give angles='degrees' or angles='radians'"
                )

    @classmethod
    def from_circles(
        cls,
        centers: Table,
        radii: Array | Number,
        container: Shape,
        *,
        clearance: Number = 0,
        margin: Number = 0,
        name: str | None = None,
    ) -> Self:
        """A packing of circles, from n by 2 centres, and n radii or one for all.

        The other arguments are those of `Instance`. "unit-square" is [0, 1] by [0, 1].
        """
        table = _arrays.by_headings("centers", centers, takes_angle=False)[0]
        if table is not centers:
            _arrays.check_aligned(centers, radii)
        cells, count, _ = _arrays.rows("centers", table, (2,))
        setting = _setting(container, clearance, margin, name)
        return cls._around(_native.circles(cells, _arrays.radii(radii, count), setting))

    @staticmethod
    def _fit(document: _native.Document) -> _native.Document:
        if not document.is_packing():
            raise InputError("data: this is an instance, whose items have no x and y")
        return document

    @property
    def instance(self) -> Instance:
        """The items, the container and the rules, without the poses."""
        return Instance._around(self._document.without_poses())

    @property
    def poses(self) -> Floats:
        """An n by 3 array of x, y and the angle in radians, as the nearest floats.

        Those may overlap where the exact numbers touch. `to_dict` and `save` keep every digit.
        """
        return _arrays.floats(self._document.poses(), 3)

    @property
    def centers(self) -> Floats:
        """The first two columns of `poses`."""
        return self.poses[:, :2].copy()

    @property
    def sheets(self) -> list[int]:
        """The copy of the container that each item lies on, from 1."""
        return self._document.sheets()

    @property
    def summary(self) -> dict[str, Any]:
        """If `solve`, `repair` or `polish` made it, the object that the command's --json prints."""
        return dict(json.loads(self._summary))

    @property
    def left_out(self) -> list[int]:
        """The indices, from 0, of the instance's items that `solve(most=True)` had no room for."""
        return list(self._left_out)

    def to_shapely(self, *, quad_segs: int = 64) -> list[Any]:
        """A Shapely polygon with its holes for each item, or a point for a circle of radius 0.

        A quarter of a curve becomes `quad_segs` chords, so these are no ground for a verdict.
        """
        return geometries(self._document, "items", quad_segs)

    def container_to_shapely(self, *, quad_segs: int = 64) -> Any:
        """The container as a Shapely polygon, in the manner of `to_shapely`."""
        return geometries(self._document, "container", quad_segs)[0]

    def keep_outs_to_shapely(self, *, quad_segs: int = 64) -> list[Any]:
        """A Shapely polygon for each of the `keep_outs`, in the manner of `to_shapely`."""
        return geometries(self._document, "keep_outs", quad_segs)

    def _repr_svg_(self) -> str | None:
        """The picture that Jupyter shows."""
        if len(self) > _MOST_SHOWN:
            return None
        keywords = {"to": "svg", "labels": False, "contacts": False, "size": 400, "tol": None}
        picture, _ = _native.draw(self._document, None, keywords)
        return picture.decode() if picture else None
