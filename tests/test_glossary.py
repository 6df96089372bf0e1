"""The glossary, and finding figures by its terms. The page's search is in page/test_search.py."""

import pytest
from queries import FIGURES
from support import FOLDERS, bundled, run

from lossrev.figures import matching
from lossrev.glossary.finder import meanings
from lossrev.glossary.terms import terms


@pytest.mark.parametrize("name", FIGURES)
def test_the_right_figure_comes_first(name):
    first = {query: bundled(name)._run.find(query)[0].id for query in FIGURES[name]}
    assert first == FIGURES[name]


def test_every_pattern_fits_a_figure():
    known = {id: figure for name in FOLDERS for id, figure in bundled(name).items()}
    assert [id for term in terms() for id in term.ids if not matching(known, id)] == []


def test_only_a_true_ambiguity_names_two_terms():
    names = {name for term in terms() for name in (term.name, *term.also)}
    assert {name for name in names if len(meanings(name)) != 1} == {"PP", "SIF"}


def test_explain_gives_a_terms_meaning_and_then_its_figure():
    out = run("explain", "2008", "LAE", "--depth", "1").out
    assert out.startswith("Loss adjustment expense: What it costs")
    assert "\n1.175  " in out
    assert "Other figures for LAE" in out


def test_figures_lists_the_best_first_and_its_csv_is_only_rows():
    header, first, *_ = run("figures", "example", "medical OLF", "--csv").out.splitlines()
    assert header.startswith("id,")
    assert first.startswith("on_level.medical.policy_year.factor,")


@pytest.mark.parametrize("command", ["figures", "explain"])
def test_a_term_with_no_figure_is_refused_with_its_meaning(command):
    status, _, err = run(command, "example", "IBNR")
    assert status == 2
    assert "no figure here goes by the name 'IBNR'. Incurred but not reported: Ultimate" in err


def test_a_part_of_an_id_is_still_only_that_and_a_mistyped_id_is_not_guessed():
    filing = bundled("example")
    assert [f.id for f in filing._run.figures("tail")] == [id for id in filing if "tail" in id]
    assert "did you mean 'trend.wage'" in run("explain", "example", "trend.wag").err


def test_a_number_that_is_no_value_is_tried_as_a_whole_name():
    out = run("explain", "example", "8810", "--depth", "0").out
    assert out.startswith("No figure has the value 8810, so it is taken as a name.")
    assert "0.41  Proposed loss cost (class 8810)" in out
    assert "Other figures for 8810" in out
    for mistyped in ("555", "8,810"):
        assert f"no figure has the value {mistyped}" in run("explain", "example", mistyped).err


@pytest.mark.parametrize(
    ("folder", "typed", "exhibit"),
    [
        ("2008", "Exh. F", "F"),
        ("2008", "app d", "Appendix D"),
        ("2008", "Exhibit D, sheet 2", "D"),
        ("2008", "BB", "BB"),
        ("trusts/crisp-2009", "exhibit 8", "Table 8"),
    ],
)
def test_an_exhibits_name_gives_its_figures(folder, typed, exhibit):
    filing = bundled(folder)
    own = {figure for figure in filing.values() if figure.exhibit == exhibit}
    assert set(filing._run.figures(typed)) == set(filing._run.find(typed)) == own


def test_an_exhibit_without_figures_is_refused_with_those_that_have_some():
    status, _, err = run("explain", "example", "Exhibit Z")
    assert status == 2
    assert "no figure is made on 'Exhibit Z'; figures are made on Exhibit A, " in err
