"""A folder, computed: the object behind every command and `lossrev.load`."""

from lossrev.api.result import Filing, load

__all__ = ["Filing", "load"]
