"""lossrev: rate filings and reserve studies in which every number traces to its inputs."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lossrev.api import Filing, load
    from lossrev.figures import Figure, InputError

__all__ = ["Figure", "Filing", "InputError", "load"]


def __getattr__(name: str) -> object:
    # Imported when first used, so that a command loads only the parts that it needs.
    if name not in __all__:
        raise AttributeError(f"module 'lossrev' has no attribute '{name}'")
    home = "api" if name in ("Filing", "load") else "figures"
    return getattr(import_module(f"lossrev.{home}"), name)


def __dir__() -> list[str]:
    return __all__
