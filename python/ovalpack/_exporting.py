"""Models for outside solvers: as files, or as Pyomo objects."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as check
from . import _native, _reading
from ._content import Instance, Packing
from ._errors import InputError, in_python, warn
from ._loading import with_start
from ._progress import Progress, listener

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Number, Path, Reading, Source


@dataclass(frozen=True)
class Exported:
    """A model that was written."""

    files: list[pathlib.Path]
    """Its files. The first is the model itself."""
    model: str
    """The formulation that was used."""
    variables: int
    constraints: int
    ipopt_options: dict[str, str]
    """The options with which Ipopt solves it best."""
    command: str | None
    """The shell command that solves an .nl file."""
    notes: list[str]
    """Sentences on what was chosen for the caller."""


def export(
    instance: Source,
    output: Path,
    *,
    to: Literal["nl", "ampl", "pyomo"] | None = None,
    model: Literal["lagrange", "separating"] | None = None,
    epsilon: Number = 0,
    start: Source | None = None,
    seed: int | None = None,
    near: bool = False,
    step: Number | None = None,
    global_: bool = False,
    inline: bool = False,
    free_sizes: bool = False,
    templates: Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Exported:
    """Writes an instance as a model for an outside solver. `load` reads that solver's .sol.

    It warns wherever the model's solutions may not be valid packings.

    Args:
        instance: An `Instance`, or anything that `load` reads. A packing is its own start.
        output: The model's file, such as "m.nl", "m.mod" or "m.py", or a folder.
        to: The language. The default is that of the file's extension.
        model: The formulation. The default is "lagrange", if that can state the instance.
        epsilon: The least value of one egg's equation on another, for "lagrange".
        start: A packing of the instance to start from.
        seed: Start from the random layout with this seed instead.
        near: List only the pairs that are near at the start, and limit moves to match.
        step: With `near`, how far a centre may move along each axis, in median radii.
        global_: Write it for a global solver, with a cutoff from `start` or a short search.
        free_sizes: Keep the container, and maximise the sum of the items' sizes.
        inline: Write an .nl without defined variables.
        templates: A folder whose templates replace the built-in ones of the same names.
        progress: A function that is given a `Progress` now and then.
        **reading: The keywords of `load`.
    """
    keywords = {
        "to": check.optional(check.text, "to", to),
        "model": check.optional(check.text, "model", model),
        "epsilon": check.real("epsilon", epsilon),
        "seed": check.optional(check.whole(0), "seed", seed),
        "near": check.flag("near", near),
        "step": check.optional(check.positive, "step", step),
        "global_": check.flag("global_", global_),
        "free_sizes": check.flag("free_sizes", free_sizes),
        "inline": check.flag("inline", inline),
        "templates": check.optional(check.path, "templates", templates),
    }
    if seed is not None and start is not None:
        raise InputError("give either start or seed")
    if step is not None and not near:
        raise InputError("step needs near=True")
    path, sources = check.path("output", output), check.files_among([instance, start])
    content, given = with_start(instance, start, reading)
    first = None if given is None else given._document
    done = _native.export(content._document, first, path, sources, keywords, listener(progress))
    warn(done.pop("warnings"), content._file)
    done["files"] = [pathlib.Path(file) for file in done["files"]]
    done["ipopt_options"] = dict(done["ipopt_options"])
    done["notes"] = [in_python(note) for note in done["notes"]]
    return Exported(**done)


def to_pyomo(
    instance: Source,
    *,
    model: Literal["lagrange", "separating"] | None = None,
    epsilon: Number = 0,
    start: Source | None = None,
    seed: int | None = None,
    near: bool = False,
    step: Number | None = None,
    global_: bool = False,
    templates: Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **reading: Unpack[Reading],
) -> Any:
    """The Pyomo `ConcreteModel` that `export` would write, with the same keywords.

    Add constraints or solve it as you like, and `from_pyomo` gives the packing. The model's
    `ipopt_options` is a dict of the options with which Ipopt solves it best.
    """
    import importlib.util
    import tempfile

    if importlib.util.find_spec("pyomo") is None:
        raise ImportError("this needs Pyomo: pip install pyomo")
    content, given = with_start(instance, start, reading)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        exported = export(
            content,
            os.path.join(folder, "model.py"),
            model=model,
            epsilon=epsilon,
            start=given,
            seed=seed,
            near=near,
            step=step,
            global_=global_,
            templates=templates,
            progress=progress,
        )
        source = exported.files[0].read_text(encoding="utf-8")
    script: dict[str, Any] = {"__name__": "ovalpack_model"}
    exec(compile(source, "<ovalpack model>", "exec"), script)
    built = script["build_model"]()
    built.ipopt_options = exported.ipopt_options
    bare = content.instance if isinstance(content, Packing) else content
    # A function is shared by the model's clones, where any other object would be copied.
    built._ovalpack_keys = lambda solved: _with_exact_items(script["packing"](solved), bare)
    return built


def _with_exact_items(keys: dict[str, Any], instance: Instance) -> dict[str, Any]:
    """A script for version 1 knows its items only as floats, so the instance's replace them."""
    if keys["format"] == 1:
        poses = [{key: item.get(key, 0) for key in ("x", "y", "theta")} for item in keys["items"]]
        keys["items"] = [own | pose for own, pose in zip(instance.items, poses, strict=True)]
    return keys


def from_pyomo(model: Any) -> Packing:
    """The packing at the current point of a model from `to_pyomo`, or of a clone of one.

    A solver's "optimal" proves nothing, so `verify` it, or `repair` it.
    """
    if not hasattr(model, "_ovalpack_keys"):
        raise check.unfit("model", "a model from `ovalpack.to_pyomo`", model)
    try:
        keys = model._ovalpack_keys(model)
    except (TypeError, ValueError, AttributeError) as error:
        raise InputError(f"model: a variable of the packing has no value: {error}") from error
    return Packing._around(_reading.read("model", keys, {}))
