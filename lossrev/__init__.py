"""lossrev: rate filings and reserve studies in which every number traces to its inputs."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each name is imported when first used, so that a command loads only the parts that it needs.
_HOMES = {
    "Figure": "figures",
    "Filing": "api.filing",
    "InputError": "figures",
    "develop": "api.develop",
    "load": "api.filing",
    "new": "api.new",
    "onlevel": "api.onlevel",
    "triangle": "api.triangle",
}
__all__ = ["Figure", "Filing", "InputError", "develop", "load", "new", "onlevel", "triangle"]

if TYPE_CHECKING:
    from lossrev.api.develop import develop
    from lossrev.api.filing import Filing, load
    from lossrev.api.new import new
    from lossrev.api.onlevel import onlevel
    from lossrev.api.triangle import triangle
    from lossrev.figures import Figure, InputError
else:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'lossrev' has no attribute '{name}'")
        return getattr(import_module(f"lossrev.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
