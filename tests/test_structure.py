"""Rules of the code's shape that no linter holds."""

import ast
from dataclasses import is_dataclass
from importlib import import_module

from support import ROOT

CALCULATIONS = ("lossrev.methods", "lossrev.revision", "lossrev.reserves")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "lossrev").rglob("*.py"))
}


def nodes(name, kind):
    tree = ast.parse(MODULES[name].read_text("utf-8"))
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


def test_results_are_built_by_keyword():
    """By position, a swap of two fields of one type would pass the type checker."""
    built = [
        (name, call)
        for name in MODULES
        if name.startswith(CALCULATIONS)
        for call in nodes(name, ast.Call)
        if is_dataclass(called := vars(import_module(name)).get(ast.unparse(call.func)))
        and called.__module__.startswith(CALCULATIONS)
    ]
    assert len(built) > 50
    assert [f"{name} line {call.lineno}" for name, call in built if len(call.args) > 2] == []
