"""Every public name."""

from . import _native
from ._bounding import LowerBound, bound
from ._content import Instance, Packing
from ._drawing import draw
from ._errors import Error, InputError, NoPackingError, OvalpackWarning, SolverError
from ._exporting import Exported, export, from_pyomo, to_pyomo
from ._loading import from_values, load, load_all, parse
from ._progress import Progress
from ._solving import polish, repair, solve
from ._verifying import Contact, Offender, Report, verify

BOUND_CHECKER: str = _native.BOUND_CHECKER
"""The text of check_bound.py, which rechecks a bound's certificate without ovalpack."""

CERTIFICATE_CHECKER: str = _native.CERTIFICATE_CHECKER
"""The text of check_certificate.py, which rechecks a certificate without ovalpack."""

__all__ = [
    "BOUND_CHECKER",
    "CERTIFICATE_CHECKER",
    "Contact",
    "Error",
    "Exported",
    "InputError",
    "Instance",
    "LowerBound",
    "NoPackingError",
    "Offender",
    "OvalpackWarning",
    "Packing",
    "Progress",
    "Report",
    "SolverError",
    "bound",
    "draw",
    "export",
    "from_pyomo",
    "from_values",
    "load",
    "load_all",
    "parse",
    "polish",
    "repair",
    "solve",
    "to_pyomo",
    "verify",
]

# Pickles and tracebacks then use the public names, which no later release will move.
for _named in map(globals().get, __all__):
    if isinstance(_named, type):
        _named.__module__ = "ovalpack"
