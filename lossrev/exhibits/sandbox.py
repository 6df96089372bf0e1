"""Where a template runs. A folder may come from anyone, so its template can only read figures."""

from datetime import date
from decimal import Decimal
from types import BuiltinMethodType
from typing import Any

from jinja2.sandbox import ImmutableSandboxedEnvironment

_PLAIN_VALUES = (str, tuple, list, dict, date, Decimal, int)
_READS_FILES = ("lossrev.folder", "lossrev.tables")


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's sandbox would still call any public method, such as those of a folder's path."""

    def is_safe_callable(self, obj: Any) -> bool:
        if isinstance(obj, BuiltinMethodType):
            return isinstance(obj.__self__, _PLAIN_VALUES)
        module = getattr(obj, "__module__", None) or ""
        ours = module.startswith("lossrev.") and not module.startswith(_READS_FILES)
        known = ours or module.startswith("jinja2.") or obj is dict
        # Jinja wraps str.format itself, to keep it from reading private attributes.
        is_format = isinstance(getattr(obj, "__wrapped__", None), BuiltinMethodType)
        return (known or is_format) and super().is_safe_callable(obj)
