"""Loading instances and packings from whatever holds them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _arguments as check
from . import _native, _reading
from ._content import Content, Instance, Packing
from ._errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Path, Reading, Source


def load(source: Source, **reading: Unpack[Reading]) -> Instance | Packing:
    """Reads a packing or, if the items have no poses, an instance.

    Whatever is inferred or not used is listed in the result's `reading`. Whatever would be a guess
    is refused, and the message names the keyword that settles it.

    Args:
        source: The path of a file in any format that the command reads, an open file, or a
            built-in problem such as "kpc:100". An array, a data frame, a list or a dict is read as
            the file of it would be. An `Instance` or a `Packing` gets a new container or rules.
        from_: The format, such as "csv" or "packomania".
        container: The container, in place of the source's own. See `Instance`.
        radius: The radius of equal circles, where there are only centres.
        item: The shape of every item, where there are only poses: "polygon:6", or a dict.
        columns: The order of a table's columns, such as "index,x,y,r". "_" skips one.
        rows: The only lines that hold the table, from 1, such as "3-10" or "3-".
        decimal: The decimal mark: "point" or "comma".
        angles: The unit of angles: "degrees", "radians", or "half-tangent" for tan(θ/2).
        anchor: Whether a table's x and y are a rectangle's "center" or its lower left "corner".
        as_: Whether a drawing shows "parts" or a "nest". A list of drawings' paths gives the parts.
        strict: Whether to refuse a source in which anything was assumed or left unused.
        axes: Whether the columns taken as a and b are "full" or "half" axes.
        pick: One of several packings or sheets, by its number from 1 or by its name.
        clearance: The least distance between two items, in place of the source's.
        margin: The least distance from an item to the wall, in place of the source's.
        rotations: The only angles that items may take, in degrees.
    """
    return content_of("source", source, reading)


def from_values(model_path: Path, x: Any) -> Packing:
    """The packing that any system's answer to an exported .nl describes.

    Args:
        model_path: The .nl file. The side file of its export must lie beside it.
        x: One number for each of the model's columns, in their order, such as CasADi's `x`.
    """
    # NumPy starts threads, so it is loaded only by the calls that need it.
    import numpy

    try:
        values = numpy.asarray(x, dtype=float).ravel().tolist()
    except (TypeError, ValueError) as error:
        raise InputError(f"x must be an array of numbers: {error}") from None
    return Packing._around(_native.from_values(check.path("model_path", model_path), values))


def load_all(source: Path, **reading: Unpack[Reading]) -> list[Instance | Packing]:
    """As `load`, for each packing of a file that has several, or for a range such as "kpc:1-28"."""
    documents = _native.load(check.path("source", source), _reading.options(reading), True)
    return [_wrapped(document, is_file=True) for document in documents]


def parse(
    data: str | bytes, *, name: str = "data", **reading: Unpack[Reading]
) -> Instance | Packing:
    """As `load`, for what a file called `name` would hold. Some formats need one: "cci19.txt"."""
    return _wrapped(_reading.parse(check.text("name", name), data, _reading.options(reading)))


def _wrapped(document: _native.Document, is_file: bool = False) -> Instance | Packing:
    kind = Packing if document.is_packing() else Instance
    return kind._around(document)._take(document, is_file)


def content_of(
    name: str, source: Any, reading: Mapping[str, Any], to_solve: bool = False
) -> Instance | Packing:
    """What the argument `name` stands for. A drawing's meaning depends on what it is read for."""
    if isinstance(source, (Instance, Packing)) and not reading:
        return source
    given = _reading.options(reading)
    if not isinstance(source, Content):
        if to_solve or name == "start":
            given["is_start"] = name == "start"
        return _wrapped(_reading.read(name, source, given), check.is_path(source))
    for key in given.keys() - set(_reading.AMENDMENTS):
        raise InputError(f"{key} is for files and tables, and {name} has been read already")
    document = _native.amend(name, source._document, given)
    kind = Packing if isinstance(source, Packing) else Instance
    amended = kind._around(kind._fit(document))
    amended._file, amended._warnings = source._file, source._warnings
    amended._account = source._account
    amended._notes = (*source._notes, *document.origin()[1])
    return amended


def packing_of(name: str, source: Any, reading: Mapping[str, Any]) -> Packing:
    content = content_of(name, source, reading)
    if not isinstance(content, Packing):
        raise InputError(
            f"{content._file or name}: this is an instance, whose items have no x and y: "
            "`ovalpack.solve` packs it"
        )
    return content


def with_start(
    instance: Any, start: Any, reading: Mapping[str, Any]
) -> tuple[Instance | Packing, Packing | None]:
    """The instance and the start of a search or a model. The keywords serve to read both."""
    if start is None:
        return content_of("instance", instance, reading, to_solve=True), None
    if instance is None or instance is start:
        packing = packing_of("start", start, reading)
        return packing, packing
    given = _reading.options(reading)
    amendments = {key: given[key] for key in _reading.AMENDMENTS if key in given}
    content = content_of(
        "instance", instance, amendments if isinstance(instance, Content) else given, to_solve=True
    )
    if isinstance(start, Content):
        return content, packing_of("start", start, amendments)
    if not isinstance(instance, Content):
        # It describes the instance, and the start may well be in another format.
        given.pop("from_", None)
    try:
        return content, packing_of("start", start, given)
    except InputError as error:
        # So may `pick`, which a start with only one packing does not need.
        if given.pop("pick", None) is None:
            raise
        try:
            return content, packing_of("start", start, given)
        except InputError:
            raise error from None
