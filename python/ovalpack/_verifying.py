"""Verifying a packing: its report, its contacts and its certificate."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as check
from . import _native
from ._content import Content, Packing
from ._errors import InputError, in_python, warn
from ._loading import packing_of
from ._progress import Progress, listener

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Number, Path, Reading, Source


class Place(dict[str, Any]):
    """An object of the JSON report that concerns one or two items."""

    @property
    def indices(self) -> tuple[int, ...]:
        """The items' rows in an array, from 0. The key "items" counts from 1, as messages do."""
        return tuple(number - 1 for number in self["items"])

    @property
    def side(self) -> int | None:
        """The container's side, from 1, if it concerns a straight wall."""
        return self.get("side")

    @property
    def point(self) -> tuple[float, float]:
        """Where to look."""
        return self["point"][0], self["point"][1]


class Offender(Place):
    """A violation that was proved or, if its lower bound is 0, could not be ruled out.

    It is the dict that the JSON report has, with attributes besides.
    """

    @property
    def kind(self) -> Literal["pair", "wall", "clearance", "margin", "rotation"]:
        """What is violated."""
        return self["kind"]  # type: ignore[no-any-return]

    @property
    def lower(self) -> float:
        """Its depth is at least this."""
        return float(self["depth"]["lower"])

    @property
    def upper(self) -> float:
        """Its depth is at most this."""
        return float(self["depth"]["upper"] if self["depth"]["upper"] is not None else "inf")


class Contact(Place):
    """A place where an item comes nearest to a wall or to another item. It is found, not proved.

    It is the dict that the JSON report has, with attributes besides.
    """

    @property
    def gap(self) -> float:
        """The distance from the wall, or between the items. It is negative for a violation."""
        return float(self["gap"])


class Report:
    """What `verify` has proved. It is true if the packing is certified or within the tolerance.

    `print` shows it as the command does.
    """

    def __init__(self, packing: Packing, tol: float | str | None, proof: _native.Proof) -> None:
        self._packing, self._tol = packing, tol
        self._proof: _native.Proof | None = proof
        self._outcome = proof.outcome()
        self._hints = proof.hints() if self.verdict == "violated" else []
        self._json: str | None = None
        self._extras: dict[str, Any] = {}
        self._comparison: str | None = None

    @property
    def verdict(self) -> Literal["certified", "within-tolerance", "violated", "undecided"]:
        """One of "certified" (the violation is 0), "within-tolerance", "violated", "undecided"."""
        return self._outcome[0]

    @property
    def lower(self) -> float:
        """The deepest overlap, protrusion or breach of a rule is at least this."""
        return self._outcome[1]

    @property
    def upper(self) -> float:
        """The deepest overlap, protrusion or breach of a rule is at most this."""
        return self._outcome[2]

    @property
    def tolerance(self) -> float:
        """The deepest violation that was accepted."""
        return float(self._keys()["tolerance"])

    @property
    def offenders(self) -> list[Offender]:
        """The worst few, deepest first. A certified packing has none."""
        return [Offender(keys) for keys in self._keys()["offenders"]]

    @property
    def container(self) -> dict[str, Any]:
        """The container that was judged, with measures such as "area" and "circumradius"."""
        return dict(self._keys()["container"])

    @property
    def fraction(self) -> float:
        """The items' share of the container's area."""
        return float(self._keys()["fraction"])

    @property
    def sum_of_radii(self) -> float | None:
        """The sum of the radii, if every item is a circle."""
        return self._keys().get("sum_of_radii")

    @property
    def reading(self) -> dict[str, Any]:
        """What was assumed and what was left unused in reading the packing."""
        return self._packing.reading

    @property
    def packing(self) -> Packing:
        """The packing that was judged."""
        return self._packing

    def to_dict(self) -> dict[str, Any]:
        """The object that `ovalpack verify --json` prints. It counts items from 1."""
        origin = origin_of(self._packing)
        origin["notes"] += self._hints
        return {**self._keys(), **origin, **json.loads(json.dumps(self._extras))}

    def contacts(self) -> list[Contact]:
        """Each item's nearest points to the walls, then those of near pairs."""
        return [Contact(keys) for keys in json.loads(self._proved().contacts())]

    def certificate(self) -> str:
        """A proof that the packing is valid, as JSON for check_certificate.py to recheck.

        Raises `InputError` if the packing is not certified.
        """
        return self._proved().certificate()

    def save_certificate(self, path: Path) -> None:
        """Writes the `certificate` to a file, whole or not at all."""
        if refusal := self._proved().save_certificate(check.path("path", path)):
            raise InputError(in_python(refusal))

    def _keys(self) -> dict[str, Any]:
        return dict(json.loads(self._text()))

    def _text(self) -> str:
        self._json = self._json or self._proved().json()
        return self._json

    def _proved(self) -> _native.Proof:
        """The proof, which is repeated if the report has come from a pickle."""
        self._proof = self._proof or _native.verify(self._packing._document, self._tol, None)
        return self._proof

    def __bool__(self) -> bool:
        return self.verdict in ("certified", "within-tolerance")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Report):
            return NotImplemented
        return (self._packing, self._text()) == (other._packing, other._text())

    def __hash__(self) -> int:
        return hash(self._outcome)

    def __repr__(self) -> str:
        bounds = f", violation from {self.lower!r} to {self.upper!r}" if self.upper else ""
        return f"<Report: {self.verdict}{bounds}>"

    def __str__(self) -> str:
        lines = self._proved().lines([*self._packing._notes, *self._hints])
        if read_as := self._packing._account[1]:
            lines.insert(0, f"  read as       {read_as}")
        lines += [] if self._comparison is None else [self._comparison]
        return in_python("\n".join([self.verdict, *lines]))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What IPython shows."""
        printer.text(str(self))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_json": self._text(), "_proof": None}


def origin_of(content: Content) -> dict[str, Any]:
    """The keys of a JSON report that tell where its packing came from."""
    notes, warnings = list(content._notes), list(content._warnings)
    reading = json.loads(content._account[0])
    return {"file": content._file, "reading": reading, "notes": notes, "warnings": warnings}


def verify(
    packing: Source,
    tol: Number | None = None,
    *,
    contacts: bool = False,
    certificate: Path | None = None,
    claim: Number | None = None,
    free_sizes: bool = False,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Report:
    """Proves that a packing is valid, or by how much it is not.

        >>> verify([[0.25, 0.5, 0.25], [0.74, 0.5, 0.25]], container="unit-square").verdict
        'violated'

    Args:
        packing: A `Packing`, or anything that `load` reads, such as rows of x, y and r.
        tol: The deepest violation to accept, as a length. The default is 1e-10 of the container's
            circumradius, and at most 1e-6 of a typical item. Whether a packing is certified
            does not depend on it.
        contacts: Whether the report's `to_dict` lists the contacts.
        certificate: A file for the certificate. A packing that has none gets a warning.
        claim: A published value, as text with all its printed digits. The report's `to_dict`
            then has `claim`, whose `outcome` is "beats", "ties", "misses" or "invalid".
        free_sizes: Take the sum of the items' sizes for the score, and not the container.
        progress: A function that is given a `Progress` now and then.
        **reading: The keywords of `load`.
    """
    tolerance = None if tol is None else check.number("tol", tol)
    lists_contacts = contacts is not False and check.flag("contacts", contacts)
    if certificate is not None:
        certificate = check.path("certificate", certificate)
        check.check_apart(certificate, "the certificate", [packing])
        _native.check_output(certificate, None, None)
    judged = packing_of("packing", packing, reading)
    proof = _native.verify(judged._document, tolerance, listener(progress))
    report = Report(judged, tolerance, proof)
    if claim is not None or free_sizes is not False:
        value = check.optional(check.number, "claim", claim)
        is_free, is_given = check.flag("free_sizes", free_sizes), "container" in reading
        keys, report._comparison = proof.comparison(value, is_free, is_given)
        report._extras.update(json.loads(keys))
    if certificate is not None:
        refusal = proof.save_certificate(certificate)
        report._extras["certificate"] = refusal is None
        warn([] if refusal is None else [f"no certificate was written: {refusal}"])
    if lists_contacts:
        report._extras["contacts"] = report.contacts()
    return report
