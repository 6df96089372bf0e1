"""A folder's own narrative says what its author wrote, or the build says why not."""

import pytest
from support import bundled, copy_of, run

import lossrev
from lossrev.exhibits import Paragraph, Quote, as_string

EXTENDS = '{% extends "standard" %}\n'
WAGE = 'figures["trend.wage"]'  # selected as 1.028


def narrative(tmp_path, template):
    folder = copy_of("example", tmp_path)
    (folder / "memorandum.md.j2").write_text(template, "utf-8")
    return lossrev.load(folder)._document.narrative


def built(tmp_path, name, files):
    folder = copy_of(name, tmp_path)
    for file, text in files.items():
        (folder / file).write_text(text, "utf-8")
    status, _, err = run("build", folder, "--out", tmp_path / "out", "--format", "html")
    assert status == 0
    assert all(warning in err for warning in lossrev.load(folder).warnings)
    return (tmp_path / "out" / "index.html").read_text("utf-8"), err


@pytest.mark.parametrize(
    ("template", "words"),
    [
        ("{% set n %}{{ 5 }}{% endset %}{{ n | int + 1 }}", "6"),
        (
            "{% set n %}{{ 'ab' }}{% endset %}{{ n | length }} {{ n == 'ab' }} {{ n[0] }}",
            "2 True a",
        ),
        ("{% macro m(x) %}to {{ x }}{% endmacro %}{{ m('acme') | upper }}", "TO ACME"),
        ("{% macro m(x) %}{{ x }}{% endmacro %}{{ m('a1') | replace('1', '2') }}", "a2"),
        ("{% macro m(x) %}{{ x }}{% endmacro %}{{ m('abc') | reverse }}", "cba"),
        (
            "{% macro m() %}({{ caller() | title }}){% endmacro %}"
            "{% call m() %}{{ 'a b' }}{% endcall %}",
            "(A B)",
        ),
        ("{% filter upper %}at {{ WAGE }} {{ 'now' }}{% endfilter %}", "AT 1.028 NOW"),
        ("{% set n %}{{ WAGE }}{% endset %}{{ n | float > 1.02 }}", "True"),
        ("{{ WAGE | movement | capitalize }}", "An increase of 2.8%"),
        ("{{ 'at ' ~ WAGE ~ ', or ' ~ WAGE | change }}", "at 1.028, or +2.8%"),
        ("{{ [WAGE, WAGE] | join(' and ') }}; {{ '%s' | format(WAGE) }}", "1.028 and 1.028; 1.028"),
        ("{% set n %}{{ '# x' }}{% endset %}{% filter trim %}{{ n }}{% endfilter %}", "# x"),
    ],
)
def test_a_template_computes_with_the_words(tmp_path, template, words):
    (paragraph,) = narrative(tmp_path, template.replace("WAGE", WAGE))
    assert isinstance(paragraph, Paragraph) and as_string(paragraph.text) == words


def test_a_figure_stays_one_through_a_filter_that_leaves_it_alone(tmp_path):
    template = "{% macro m() %} at {{ WAGE }} {% endmacro %}{{ m() | trim }}"
    (paragraph,) = narrative(tmp_path, template.replace("WAGE", WAGE))
    assert [run.figure.id for run in paragraph.text if isinstance(run, Quote)] == ["trend.wage"]


def test_a_block_may_add_to_the_standard_words(tmp_path):
    own = EXTENDS + "{% block introduction %}Ours.\n\n{{ super() | trim }}{% endblock %}"
    first, second, *_ = narrative(tmp_path, own)
    assert as_string(first.text) == "Ours."
    assert as_string(second.text).startswith("This memorandum supports an increase of")


def test_a_study_takes_the_documented_name(tmp_path):
    page, err = built(tmp_path, "trusts/example", {"memorandum.md.j2": "Prepared for ACME."})
    assert "Prepared for ACME." in page and not err


def test_a_study_with_both_names_says_which_it_left(tmp_path):
    files = {"memorandum.md.j2": "Words of one.", "report.md.j2": "Words of the other."}
    page, err = built(tmp_path, "trusts/example", files)
    assert "Words of the other." in page and "memorandum.md.j2: this file is not used" in err


def test_a_study_still_builds_beside_a_revisions_memorandum(tmp_path):
    page, err = built(tmp_path, "trusts/example", {"memorandum.md.j2": f"{{{{ {WAGE} }}}}"})
    assert "memorandum.md.j2 line 1" in err and "the standard narrative is used" in err
    assert "Selections" in page


@pytest.mark.parametrize(
    "file", ["report.md.j2", "memorandum.md.j2.txt", "memorandum.md", "data/memorandum.md.j2"]
)
def test_a_template_under_another_name_is_loud(tmp_path, file):
    assert f"{file}: this file is not used" in built(tmp_path, "example", {file: "Ours."})[1]


@pytest.mark.parametrize(
    ("rest", "warning"),
    [
        ("{% block legislaton %}Ours.{% endblock %}", "did you mean 'legislation'"),
        ("{% block history %}Ours.{% endblock %}", "the block 'history' is not shown"),
        ("Ours.\n{% block reliance %}{% endblock %}", "it is in no block"),
    ],
)
def test_words_that_do_not_reach_the_page_are_loud(tmp_path, rest, warning):
    _, err = built(tmp_path, "example", {"memorandum.md.j2": EXTENDS + rest})
    assert "warning: memorandum.md.j2 line 2: " in err and warning in err


def test_every_block_of_2008_is_shown():
    assert bundled("2008")._run.narrative_warnings == []
