"""Each switch of a workbook, thrown in LibreOffice, gives the engine's figures without it."""

import functools

import pytest
from support import FOLDERS, ROOT, bundled
from workbooks import differences, needs_libreoffice, thrown

import lossrev
from lossrev.exhibits import as_string
from lossrev.figures import Kind, reach
from lossrev.render.xlsx import render

pytestmark = needs_libreoffice

WHAT_IFS = {
    # Over a selection, over an erratum, on an input of filing.toml, and on one of a table.
    "2008": {
        "trend.wage": 1.02,
        "trend.claims.all_carriers.2005.medical.severity": 6000,
        "benefits.change_1.maximum": 575,
        "development.policy.private.indemnity.report_1.2004.later": 371_000_000,
    },
    # On a link, which a weighted average follows, and on an age, which is then interpolated.
    "trusts/example": {"development.paid.2020.12.link": 2.5, "years.2022.age": 41},
    "example": {"groups.office.off_balance": 1.05},
}
CASES = [*FOLDERS, *(f"{name} what-if" for name in WHAT_IFS)]


@functools.cache
def document_of(case):
    name, _, what_if = case.partition(" ")
    run = lossrev.load(ROOT / "filings" / name, WHAT_IFS[name]) if what_if else bundled(name)
    return run._document


def switch_of(departure):
    kind = {Kind.SELECTED: "selection", Kind.SET: "what_if"}.get(departure.kind, "erratum")
    return f"use_{kind}_{departure.name}"


def choices(case):
    """None of the switches, each alone, and all together."""
    graph = document_of(case).graph
    layered = [f for f in graph if f.kind is Kind.SET] or graph
    each = tuple(dict.fromkeys(o.departure for figure in layered for o in figure.overrides))
    return list(dict.fromkeys([(), *((departure,) for departure in each), each]))


@pytest.fixture(scope="module")
def found():
    books = {case: render(document_of(case)) for case in CASES}
    keys = [(case, off) for case in CASES for off in choices(case)]
    jobs = [(books[case], [switch_of(each) for each in off]) for case, off in keys]
    return dict(zip(keys, thrown(*jobs), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_switches_give_the_engines_figures_or_say_that_a_solved_value_is_stale(found, case):
    graph = document_of(case).graph
    for off in choices(case):
        engine = graph.without(lambda override, off=off: override.departure in off)
        values, top = found[case, off]
        wrong = differences(values, graph, engine)
        moved = [solved for solved in graph.searches if engine(solved) != solved.value]
        after = reach(moved, graph.users.__getitem__)
        assert {id: both for id, both in wrong.items() if graph.figures[id] not in after} == {}
        assert any(text.startswith("STALE") for text in top) == bool(moved), off
        assert any(f"off: {len(off)} of" in text for text in top) == bool(off)


def test_the_result_at_the_top_of_the_tab_follows_a_switch(found):
    (reform,) = (off for off in choices("2008") if [d.name for d in off] == ["benefit_on_level"])
    built = as_string(document_of("2008").headline.value)
    assert [found["2008", off][1][-1] for off in ((), reform)] == [built, "+4.4%"]


def test_the_examples_one_selection_moves_its_off_balances(found):
    _, top = found["example", choices("example")[1]]
    assert any(text.startswith("STALE") for text in top)
