"""Packs circles, ellipses, eggs and outlines, and proves packings valid.

    >>> import ovalpack
    >>> centers, radii = [[0.25, 0.5], [0.75, 0.5]], [0.25, 0.25]
    >>> packing = ovalpack.Packing.from_circles(centers, radii, container="unit-square")
    >>> ovalpack.verify(packing, tol=0).verdict
    'certified'

A float means its shortest decimal, so an array and the file saved from it get one verdict.
A `str`, `Decimal` or `Fraction` is exact. Each flag of the `ovalpack` command is a keyword.
"""

from . import _native

__version__: str = _native.VERSION

TYPE_CHECKING = False

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
    from ._public import __all__ as __all__
else:
    # The command starts through this package too, and should not wait for what it never uses.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            _load()
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        _load()
        return sorted(globals())

    def _load() -> None:
        from . import _public

        globals().update({name: getattr(_public, name) for name in ["__all__", *_public.__all__]})
