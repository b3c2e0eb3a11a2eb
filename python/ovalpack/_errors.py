"""Exceptions and warnings."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of ovalpack's exceptions."""


class InputError(Error, ValueError):
    """An argument or a file is unfit. The message names it, the place and the cause."""


class NoPackingError(Error, RuntimeError):
    """No certified packing was found."""


class SolverError(Error, RuntimeError):
    """The solver is missing or broken."""


class OvalpackWarning(UserWarning):
    """Something was done as asked, and yet looks wrong or fell short."""


_SWITCHES = "keep-container|most|sheets|free-sizes|near|global|inline|contacts|labels|strict"
_VALUED = (
    "from|container|radius|item|columns|decimal|angles|axes|pick|clearance|margin|rotations|to|tol|"
    "rows|anchor|start|seed|time|effort|target|strategy|solver-option|solver|keep|model|epsilon|step|"
    "as|digits|templates|claim|threads|size"
)
_FLAG = rf"(?<![^\s`(])--(?:({_SWITCHES})|({_VALUED}))(?![\w-]|\.\w)"


def in_python(message: str) -> str:
    """A message of the command, with its flags and commands spelled as keywords and functions."""

    def keyword(flag: re.Match[str]) -> str:
        name = (flag[1] or flag[2]).replace("-", "_")
        name += "_" if name in ("from", "global", "as") else ""
        return f"{name}=True" if flag[1] else f"`{name}`"

    message = re.sub(_FLAG, keyword, message).replace("change -o", "change `output`")
    message = message.replace("`ovalpack bench` solves many", "`ovalpack.load_all` reads many")
    return re.sub(r"`ovalpack (solve|verify|repair|polish|export|draw)`", r"`ovalpack.\1`", message)


def failure(kind: str, message: str) -> Error:
    """The exception for an error of the library. The compiled module calls this."""
    classes = {cls.__name__: cls for cls in (InputError, NoPackingError, SolverError)}
    return classes.get(kind, Error)(in_python(message))


def warn(messages: Iterable[str], about: str | None = None) -> None:
    """Issues each warning at the line of the user's code that led to it."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
            frame, level = frame.f_back, level + 1
        place = f"{about}: " if about else ""
        warnings.warn(place + in_python(message), OvalpackWarning, stacklevel=level)
