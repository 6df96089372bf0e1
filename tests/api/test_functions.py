"""The Python functions do what their commands do."""

import csv
import inspect
import io
import re
import subprocess
import sys
import typing
from datetime import date

import polars as pl
import pytest
from support import ROOT, contents, run

import lossrev

RUNS = """claim,accident_date,valuation_date,paid,incurred,cat
0031,2020-03-01,2020-12-31,100.25,400,
0031,2020-03-01,2021-12-31,350,450,
31,2021-02-01,2021-12-31,10,900,
77,2021-05-01,2021-12-31,5,5,48
"""
CHANGES = "date,change\n2020-07-01,10%\n"
YEARS = {"year": [2020, "2021-2022"], "basis": "calendar"}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "runs.csv").write_text(RUNS, "utf-8")
    (tmp_path / "changes.csv").write_text(CHANGES, "utf-8")


@pytest.mark.parametrize("name", ["develop", "triangle", "onlevel", "new"])
def test_the_keywords_are_the_flags(name):
    keywords = set()
    for each in inspect.signature(getattr(lossrev, name), eval_str=True).parameters.values():
        if each.kind is each.KEYWORD_ONLY:
            keywords.add(each.name)
        elif each.kind is each.VAR_KEYWORD:
            keywords |= set(typing.get_args(each.annotation)[0].__annotations__)
    flags = set(re.findall(r"^  --([\w-]+)", run(name, "--help").out, re.M)) - {"help", "csv"}
    assert {word.rstrip("_").replace("_", "-") for word in keywords - {"progress"}} == flags


@pytest.mark.parametrize(
    ("line", "keywords"),
    [
        ("triangle runs.csv", {}),
        (
            "triangle runs.csv --limit 420.5 --exclude cat=48 --exclude cat=12 --year-start 07-01",
            {"limit": 420.5, "exclude": {"cat": [48, 12]}, "year_start": "07-01"},
        ),
        (
            "triangle runs.csv --column paid=incurred --column incurred=paid",
            {"column": {"paid": "incurred", "incurred": "paid"}},
        ),
        ("onlevel changes.csv --year 2020-2022 --basis calendar", YEARS),
        (
            "onlevel changes.csv --year 2020 --basis policy --term 6 --year-start 04-01",
            {"year": 2020, "basis": "policy", "term": 6, "year_start": "04-01"},
        ),
    ],
)
def test_the_frame_is_what_csv_prints_and_nothing_is_printed(line, keywords, capfd):
    name, file, *_ = line.split()
    result = getattr(lossrev, name)(file, **keywords)
    frame = result.to_frame()
    assert capfd.readouterr() == ("", "")
    printed = run(*line.split(), "--csv")
    assert frame.columns == next(csv.reader(io.StringIO(printed.out)))
    assert frame.rows() == pl.read_csv(printed.out.encode(), infer_schema_length=None).rows()
    assert result.warnings == re.findall(r"^warning: (.*)", printed.err, re.M)
    assert result.notes == re.findall(r"^note: (.*)", printed.err, re.M)


def test_a_column_has_one_type_whatever_its_values():
    frame = lossrev.triangle("runs.csv").to_frame()
    assert frame["recoveries"].is_null().all()
    assert frame.select("origin", "recoveries", "incurred", "open_count").dtypes == [
        pl.Int64,
        pl.Float64,
        pl.Float64,
        pl.Int64,
    ]


def test_a_result_displays_with_its_warnings(tmp_path):
    (tmp_path / "changes.csv").write_text("date,change,<b>\n2020-07-01,10%,x\n", "utf-8")
    result = lossrev.onlevel(tmp_path / "changes.csv", **YEARS)
    # An eighth of 2020's earned premium is at the new level: 1.1 / 1.0125.
    assert "<td>1.0864</td>" in result._repr_html_() and "1.0864" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_() and "the column '<b>' is not read" in repr(result)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"limit": -5}, "--limit: expected an amount above zero"),
        ({"limit": 0}, "--limit: expected an amount above zero"),
        ({"limit": [1, 2]}, "--limit: expected one text, number or date, found a list"),
        ({"out": 5}, "--out: expected the path of a directory, found 5"),
        ({"progress": True}, "progress: expected a function, such as print, found True"),
        ({"net": "no"}, "--net: expected True or False, found 'no'"),
        ({"dropped": "remov"}, "--dropped: unknown choice 'remov'; did you mean 'remove'?"),
        ({"dashes": "nought"}, "--dashes: unknown choice 'nought'"),
        ({"exclude": "cat"}, "--exclude: expected HEADING=CODE"),
        ({"exclude": {"cat": []}}, "--exclude: expected HEADING=CODE"),
        ({"column": ["paid=a", "paid=b"]}, "--column: paid is set twice"),
        ({"valued": date(1492, 1, 1)}, "--valued: expected a date"),
    ],
)
def test_a_wrong_value_is_refused(keywords, message):
    with pytest.raises(lossrev.InputError, match=re.escape(message)):
        lossrev.triangle("runs.csv", **keywords)


@pytest.mark.parametrize("keywords", [{"term": 0}, {"term": 6.5}, {"basis": "x"}, {"year": []}])
def test_a_wrong_value_of_onlevel_is_refused(keywords):
    with pytest.raises(lossrev.InputError, match=f"^--{next(iter(keywords))}: "):
        lossrev.onlevel("changes.csv", **YEARS | keywords)


def test_a_wrong_keyword_or_source_is_a_type_error():
    with pytest.raises(TypeError, match="unknown keyword 'limt'; did you mean 'limit'"):
        lossrev.triangle("runs.csv", limt=5)
    with pytest.raises(TypeError, match="unknown keyword 'ages'"):
        lossrev.onlevel("changes.csv", **YEARS, ages="years")
    for function, keywords in (lossrev.onlevel, YEARS), (lossrev.triangle, {}):
        with pytest.raises(TypeError, match=r"a path, or a DataFrame .* found a dict"):
            function({"date": ["2020-07-01"]}, **keywords)


def test_triangle_writes_what_the_command_writes(tmp_path):
    run("triangle", "runs.csv", "--large", 400, "--out", "command")
    lossrev.triangle(["runs.csv"], large=400, out="function")
    assert contents(tmp_path / "function") == contents(tmp_path / "command")
    with pytest.raises(lossrev.InputError, match="already exists"):
        lossrev.triangle("runs.csv", out="function")


def test_new_writes_what_the_command_writes(tmp_path, capfd):
    starter = lossrev.new("starter", kind="reserves")
    rolled = lossrev.new(tmp_path / "function", from_=starter)
    assert lossrev.load(starter).warnings == []
    assert capfd.readouterr() == ("", "")
    printed = run("new", "command", "--from", "starter").out
    assert f"To review: {rolled.to_review} entries" in printed
    for part in ("", "data"):
        assert contents(rolled.path / part) == contents(tmp_path / "command" / part)


def test_new_needs_a_path():
    with pytest.raises(lossrev.InputError, match="the path of a directory, found None"):
        lossrev.new(None)


def test_version():
    assert re.fullmatch(r"\d+\.\d+\.\d+.*", lossrev.__version__)
    assert run("--version") == (0, f"lossrev {lossrev.__version__}\n", "")


def test_each_name_is_exported_and_loads_no_library_until_it_is_called():
    code = (
        "import sys, lossrev\n"
        "assert all(getattr(lossrev, name).__name__ == name for name in lossrev.__all__)\n"
        "print(sorted({'polars', 'pandas', 'numpy', 'typer'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == ("[]", "")
