"""Rules of the code's shape that no linter holds."""

import ast
from dataclasses import is_dataclass
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from typing import get_args, get_type_hints

import pytest
from support import ROOT

CALCULATIONS = ("lossrev.methods", "lossrev.revision", "lossrev.reserves")
KINDS = ("revision", "reserves")
FUNCTIONS = {
    "calculation": {"calculate"},
    "sheets": {"exhibits"},
    "checks": {"guard", "relations"},
    "next_year": {"roll"},
}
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


def imported(name):
    """Wherever the import stands: late ones and those for types count too."""
    for node in nodes(name, ast.ImportFrom):
        for each in node.names:
            inner = f"{node.module}.{each.name}"
            if (module := inner if inner in MODULES else node.module) in MODULES:
                yield module


@cache
def named_anywhere():
    return {node.id for name in MODULES for node in nodes(name, ast.Name)}


def topics():
    flows = {kind: import_module(f"lossrev.{kind}.flow").FLOW for kind in KINDS}
    return [
        pytest.param(flow, name, id=f"{kind}.{name}")
        for kind, flow in flows.items()
        for name in flow.topics
    ]


def test_no_calculation_is_in_an_import_circle():
    own = [name for name in MODULES if name.startswith(CALCULATIONS)]
    graph = {name: {each for each in imported(name) if each in own} for name in own}
    assert len(list(TopologicalSorter(graph).static_order())) == len(own)


@pytest.mark.parametrize("kind", KINDS)
def test_every_package_is_in_its_flow(kind):
    packages = {path.parent.name for path in (ROOT / "lossrev" / kind).glob("*/__init__.py")}
    assert packages == set(import_module(f"lossrev.{kind}.flow").FLOW.topics)


@pytest.mark.parametrize(("flow", "topic"), topics())
def test_a_topic_uses_only_earlier_ones_and_no_part_of_it_is_passed_over(flow, topic):
    package = f"{flow.package}.{topic}"
    own = [name for name in MODULES if name.startswith(f"{package}.")]
    later = [f"{flow.package}.{name}." for name in flow.topics][
        list(flow.topics).index(topic) + 1 :
    ]
    assert [each for name in own for each in imported(name) if each.startswith(tuple(later))] == []
    used = {each for name in MODULES for each in imported(name)}
    known = {f"{package}.{part}" for part in ("inputs", *FUNCTIONS)}
    assert set(own) <= used | known
    files = (ROOT / package.replace(".", "/")).glob("*.*")
    assert {file.name for file in files if file.suffix != ".py"} <= {"paragraph.md.j2"}
    for part, names in FUNCTIONS.items():
        if (module := f"{package}.{part}") in own:
            assert names & set(vars(import_module(module)))
            tree = ast.parse(MODULES[module].read_text("utf-8"))
            defined = {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
            assert defined <= names | named_anywhere()


@pytest.mark.parametrize(("flow", "topic"), topics())
def test_a_topic_is_given_the_types_that_it_asks_for(flow, topic):
    def result(name):
        module = import_module(f"{flow.package}.{name}.calculation")
        return get_type_hints(module.calculate)["return"]

    for part, names in FUNCTIONS.items():
        if (module := f"{flow.package}.{topic}.{part}") in MODULES:
            for name in names & set(vars(import_module(module))):
                for taken, asked in get_type_hints(getattr(import_module(module), name)).items():
                    if taken in flow.topics:
                        assert asked == result(taken) or asked in get_args(result(taken)) or (
                            asked == result(taken) | None
                        )  # fmt: skip
