"""Rules of the code's shape that no linter holds."""

import ast

from support import ROOT

CALCULATIONS = [
    path
    for package in ("methods", "revision", "reserves")
    for path in (ROOT / "lossrev" / package).rglob("*.py")
]


def test_results_are_built_by_keyword():
    """By position, a swap of two fields of one type would pass the type checker."""
    trees = {path: ast.parse(path.read_text("utf-8")) for path in CALCULATIONS}
    results = {
        node.name
        for tree in trees.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef) and "record" in map(ast.unparse, node.decorator_list)
    }
    by_position = [
        f"{path.relative_to(ROOT)} line {node.lineno}"
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in results and len(node.args) > 2
    ]
    assert len(results) > 50
    assert by_position == []
