"""Proving that no packing is smaller than some size."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as check
from . import _native
from ._content import Packing
from ._errors import InputError
from ._loading import with_start
from ._progress import Progress, listener
from ._solving import Output
from ._verifying import origin_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Number, Path, Reading, Source


@dataclass(frozen=True)
class LowerBound:
    """A proved lower bound, and the best packing that was met. It prints as the command does."""

    lower_bound: float
    """No packing has a smaller `measure`."""
    upper_bound: float | None
    """That of the `packing`."""
    gap: float | None
    """1 - lower_bound / upper_bound."""
    measure: Literal["circumradius", "area"]
    method: Literal["area", "one-item", "subset", "branch-and-bound"]
    fits: bool | None
    """Whether the items fit in a container with a whole size, if either answer was proved."""
    packing: Packing | None = field(repr=False)
    """The best certified packing. Too many items, or too little time, may leave none."""
    summary: dict[str, Any] = field(repr=False)
    """The object that `ovalpack bound --json` prints."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def bound(
    instance: Source | None = None,
    *,
    gap: Number = 1e-6,
    time: Number = 60,
    threads: int | None = None,
    start: Source | None = None,
    output: Path | None = None,
    to: str | None = None,
    certificate: Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> LowerBound:
    """Proves that no packing is smaller than some size, and raises that size towards a certified
    packing's. Reaching the time and not the gap is no error.

    Ctrl-C raises `KeyboardInterrupt`, whose attribute `bound` is the bound so far, or None.

    Args:
        instance: An `Instance`, or anything that `load` reads. A certified packing is its own
            start. The default is the items and the container of `start`.
        gap: Stop once 1 - lower / upper is at most this.
        time: The seconds to spend at most.
        threads: The number of threads. The default is one for each core.
        start: A packing of the same items, for the upper bound.
        output: A file to save the best packing in.
        to: That file's format.
        certificate: A file to write the proof to, for check_bound.py to recheck.
        progress: A function that is given a `Progress` now and then. If it raises
            `StopIteration`, the search ends and the bound so far is returned.
        **reading: The keywords of `load`.
    """
    keywords: dict[str, Any] = {
        "gap": check.positive("gap", gap),
        "time": check.positive("time", time),
        "threads": check.optional(check.whole(1, 4096), "threads", threads),
        "certificate": check.optional(check.path, "certificate", certificate),
    }
    content, given = with_start(instance, start, reading)
    destination = Output(output, to, content)
    if isinstance(content, Packing) and given is not content:
        check.check_apart(destination.path, "a packing that may not start from it", [instance])
    if (proof := keywords["certificate"]) is not None:
        check.check_apart(proof, "the certificate", [instance, start])
        if destination.path and os.path.realpath(proof) == os.path.realpath(destination.path):
            raise InputError("output and certificate name the same file: give each its own")
        _native.check_output(proof, None, None)

    first = None if given is None else given._document
    found, interruption = _native.bound(content._document, first, keywords, listener(progress))
    proved = None
    if found is not None:
        document, summary = found[0], json.loads(found[1])
        file = None if document is None else destination.path
        summary.update(origin_of(content), instance=content._file, file=file)
        packing = None if document is None else destination.deliver(document, summary)
        keys = ("lower_bound", "upper_bound", "gap", "measure", "method", "fits")
        values = {key: summary[key] for key in keys}
        proved = LowerBound(**values, packing=packing, summary=summary, _text=found[2])
    if interruption is not None:
        vars(interruption).update(bound=proved, packing=proved and proved.packing)
        raise interruption
    assert proved is not None
    return proved
