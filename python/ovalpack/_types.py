"""The types of arguments. Only type checkers import this."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import IO, Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np

from ._content import Instance, Packing

Number: TypeAlias = float | str | Decimal | Fraction | np.floating[Any] | np.integer[Any]
Path: TypeAlias = str | PathLike[str]
Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]


class Geometry(Protocol):
    """A Shapely polygon."""

    @property
    def geom_type(self) -> str: ...


Shape: TypeAlias = str | Mapping[str, Any] | Geometry
"""A container or an item: the text that its flag takes, its keys, or a polygon."""


class SupportsArray(Protocol):
    """An array, a series or a data frame."""

    def __array__(self) -> Any: ...


Array: TypeAlias = SupportsArray | Sequence[Any]
Table: TypeAlias = Array | Mapping[str, Any]
Source: TypeAlias = Instance | Packing | Path | Sequence[Path] | Table | IO[str] | IO[bytes]


class Layout(TypedDict, total=False):
    """What a table's columns hold."""

    radius: Number | None
    item: Shape | None
    columns: str | Sequence[str] | None
    decimal: Literal["point", "comma"] | None
    angles: Literal["degrees", "radians", "half-tangent"] | None
    anchor: Literal["center", "corner"] | None
    axes: Literal["full", "half"] | None
    rotations: str | Iterable[Number] | None


class Reading(Layout, total=False):
    """The keywords of `load`."""

    from_: str | None
    container: Shape | None
    rows: str | None
    as_: Literal["parts", "nest"] | None
    strict: bool | None
    pick: int | str | None
    clearance: Number | None
    margin: Number | None
