"""Finding a packing, and making a given one certified or better."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as check
from . import _native
from ._content import Content, Packing
from ._drawing import draw
from ._errors import InputError, failure, warn
from ._loading import packing_of, with_start
from ._progress import Progress, listener
from ._verifying import origin_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Number, Path, Reading, Source


class Output:
    """`output` and `to`, checked before the work so that a wrong path loses nothing."""

    def __init__(self, output: Any, to: Any, content: Content) -> None:
        self.path = check.optional(check.path, "output", output)
        self.format = check.optional(check.text, "to", to)
        if self.path is not None:
            _native.check_output(self.path, self.format, content._document)
        elif self.format is not None:
            raise InputError("to is the format of output, which is not given")

    def deliver(self, document: _native.Document, summary: dict[str, Any]) -> Packing:
        packing = Packing._around(document)
        packing._summary = json.dumps(summary)
        if self.path is not None:
            packing.save(self.path, to=self.format)
        return packing

    def deliver_change(self, given: Packing, document: _native.Document, text: str) -> Packing:
        """As `deliver`, for a summary with the reports before and after."""
        summary = json.loads(text)
        summary["claimed"].update(origin_of(given))
        summary["reading"] = summary["claimed"]["reading"]
        summary["certified"]["file"] = self.path
        return self.deliver(document, summary)


def _conclude(best: Packing | None, interruption: BaseException | None, told: int = 0) -> Packing:
    """Raises any interruption, or else issues the warnings but for those `told` on reading."""
    if interruption is not None:
        vars(interruption)["packing"] = best
        raise interruption
    assert best is not None
    summary = best.summary
    if "error" in summary:
        error = failure("SolverError", summary["error"])
        vars(error)["packing"] = best
        raise error
    # Whoever has ended the search needs no warning that it fell short.
    warn([] if summary["interrupted"] else summary["warnings"][told:])
    return best


def _solver_options(given: Any) -> list[str]:
    if isinstance(given, Mapping):
        given = [f"{key}={value}" for key, value in given.items()]
    listed = given if check.is_list(given) else [] if given is None else [given]
    return [check.text("solver_option", option) for option in listed]


def solve(
    instance: Source | None = None,
    *,
    time: Number | None = None,
    effort: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    target: Number | None = None,
    keep_container: bool = False,
    most: bool = False,
    sheets: bool = False,
    free_sizes: bool = False,
    claim: Number | None = None,
    start: Source | None = None,
    strategy: Literal["search", "multistart"] = "search",
    solver: Path = "auto",
    solver_option: Mapping[str, object] | Iterable[str] | None = None,
    keep: Path | None = None,
    model: Literal["separating", "lagrange"] | None = None,
    epsilon: Number = 0,
    output: Path | None = None,
    to: str | None = None,
    svg: Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Packing:
    """Packs the items into the smallest container that it can find. The packing is certified.

    Ctrl-C raises `KeyboardInterrupt`, whose attribute `packing` is the best so far, or None.

    Args:
        instance: An `Instance`, or anything that `load` reads. A packing's poses are not used.
            The default is the items and the container of `start`.
        time: The seconds to spend, proof included.
        effort: The work to do instead, so that a seed gives the same packing on any threads.
            A unit is about 0.05 s of one core.
        seed: Decides every random choice.
        threads: The number of threads. The default is one for each core.
        target: Stop at this circumradius or, for a rectangle, an ellipse or vertices, this area.
        keep_container: Place all the items in exactly the given container.
        most: Place as much of the items' area as fits in it. The result's `left_out` has the rest.
        sheets: Place all the items on as few copies of it as it can, with a large offcut on the
            last. The summary has `sheets` and `last_length`.
        free_sizes: Keep the given container, let each item grow or shrink, and maximise the sum of
            their sizes. The summary has `sum_of_sizes`.
        claim: A published value, as for `verify`. The search stops once it ties.
        start: A packing of the same items to improve. The result is never worse.
        strategy: Where the solver's starting points come from.
        solver: "auto", "ipopt", "embedded", or the path of any solver that speaks -AMPL.
        solver_option: The solver's options, as {"max_iter": 500} or ["max_iter=500"].
        keep: A folder in which to keep each solver call's model, options, log and answer.
        model: The formulation. The default is "separating", and "lagrange" where that fails.
        epsilon: The least value of one item's equation on another. It selects "lagrange".
        output: A file to save the packing in, even after Ctrl-C.
        to: That file's format.
        svg: A file to draw the packing in.
        progress: A function that is given a `Progress` now and then. If it raises
            `StopIteration`, the search ends and its best packing is returned.
        **reading: The keywords of `load`.

    Raises:
        NoPackingError: No certified packing was found.
        SolverError: The solver is missing or broken. If it died after a long search, that
            search's packing is saved all the same, and is the exception's `packing`.
    """
    keywords = {
        "time": check.optional(check.positive, "time", time),
        "effort": check.optional(check.whole(1), "effort", effort),
        "seed": check.whole(0)("seed", seed),
        "threads": check.optional(check.whole(1, 4096), "threads", threads),
        "target": check.optional(check.positive, "target", target),
        "keep_container": check.flag("keep_container", keep_container),
        "most": check.flag("most", most),
        "sheets": check.flag("sheets", sheets),
        "free_sizes": check.flag("free_sizes", free_sizes),
        "claim": check.optional(check.number, "claim", claim),
        "gives_container": "container" in reading,
        "strategy": check.text("strategy", strategy),
        "solver": check.path("solver", solver),
        "solver_option": _solver_options(solver_option),
        "keep": check.optional(check.path, "keep", keep),
        "model": check.optional(check.text, "model", model),
        "epsilon": check.real("epsilon", epsilon),
    }
    if time is not None and effort is not None:
        raise InputError("give either time or effort")
    content, given = with_start(instance, start, reading)
    destination = Output(output, to, content)
    if isinstance(content, Packing) and given is None:
        # A fresh search may well do worse than the packing that it would replace.
        check.check_apart(destination.path, "a packing that does not start from it", [instance])
    if svg is not None:
        svg = check.path("svg", svg)
        check.check_apart(svg, "the picture", [instance, start])
        if destination.path and os.path.realpath(svg) == os.path.realpath(destination.path):
            raise InputError("output and svg name the same file: give each its own")
        _native.check_output(svg, None, None)

    first = None if given is None else given._document
    solved, interruption = _native.solve(content._document, first, keywords, listener(progress))
    best = None
    if solved is not None:
        summary, origin = json.loads(solved[1]), origin_of(content)
        origin["warnings"] += summary["warnings"]
        summary.update(origin, instance=content._file, file=destination.path or content._file)
        best = destination.deliver(solved[0], summary)
        best._left_out = tuple(solved[2])
        if svg is not None:
            draw(best, svg, to="svg")
    return _conclude(best, interruption, told=len(content._warnings))


def repair(
    packing: Source,
    *,
    keep_container: bool = False,
    output: Path | None = None,
    to: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Packing:
    """Makes a nearly valid packing certified. The result's `summary` says at what cost.

    The centres are spread by the least factor that parts every pair, and the container is
    refitted. A packing that is certified already stays as it is.

    Args:
        packing: A `Packing`, or anything that `load` reads.
        keep_container: Keep the container instead, and shrink all the items by one factor.
        output: A file to save the result in.
        to: That file's format.
        progress: A function that is given a `Progress` now and then.
        **reading: The keywords of `load`.

    Raises:
        NoPackingError: It is beyond repair.
    """
    keeps = check.flag("keep_container", keep_container)
    given = packing_of("packing", packing, reading)
    destination = Output(output, to, given)
    repaired = _native.repair(given._document, keeps, listener(progress))
    return destination.deliver_change(given, *repaired)


def polish(
    packing: Source,
    *,
    digits: int | None = None,
    keep_container: bool = False,
    free_sizes: bool = False,
    output: Path | None = None,
    to: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Packing:
    """Moves a packing to its nearest local optimum, with no search, and certifies it.

    The result is never worse than that of `repair`. Its `summary` has the size before and after,
    the contacts and the rattlers. Ctrl-C and `StopIteration` act as in `solve`.

    Args:
        packing: A `Packing`, or anything that `load` reads.
        digits: For circles, the digits of the optimum's size to reach, up to 100.
        keep_container: Keep the container, and make the items as large as one factor can.
        free_sizes: Keep the container, and maximise the sum of the items' own sizes.
        output: A file to save the result in.
        to: That file's format.
        progress: A function that is given a `Progress` now and then.
        **reading: The keywords of `load`.

    Raises:
        NoPackingError: It is beyond repair.
    """
    places = check.optional(check.whole(1, 100), "digits", digits)
    keeps = check.flag("keep_container", keep_container)
    given = packing_of("packing", packing, reading)
    destination = Output(output, to, given)
    is_free = check.flag("free_sizes", free_sizes)
    found, interruption = _native.polish(
        given._document, places, keeps, is_free, listener(progress)
    )
    best = None if found is None else destination.deliver_change(given, *found)
    return _conclude(best, interruption)
