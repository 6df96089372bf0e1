import csv
import io
import re
import subprocess
import sys

import pytest
from support import bundled, copy_of, edit, run

import lossrev

COMMANDS = re.findall(r"^  ([a-z]+)  ", run("--help").out, flags=re.M)


def test_the_released_commands_are_all_there():
    released = "build figures explain audit compare drivers new triangle develop onlevel"
    assert set(COMMANDS) >= set(released.split())


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command):
    assert re.search(rf"Examples?:\s+lossrev {command} ", run(command, "--help").out)


def test_the_list_of_commands_cuts_nothing_short():
    assert "..." not in run("--help").out.partition("Commands:")[2]


@pytest.mark.parametrize("table", ["development", "claims", "tail"])
def test_a_missing_table_is_not_blamed_on_the_errata(tmp_path, table):
    folder = copy_of("2008", tmp_path)
    (folder / "data" / f"{table}.csv").unlink()
    status, _, err = run("figures", folder)
    assert status == 2 and f"{table}.csv" in err and "errata.toml" not in err


def test_a_bad_cell_does_not_hide_a_wrong_id(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "data" / "experience.csv", "7673300", "seven")
    edit(folder / "selections.toml", '"trend.wage"', '"trend.wgae"')
    err = run("figures", folder).err
    assert "data/experience.csv line 2" in err and "did you mean 'trend.wage'" in err


def test_figures_as_csv():
    result = run("figures", "2008", "summary.*", "--csv", "--set", "trend.wage=1.047")
    rows = {row["id"]: row for row in csv.DictReader(io.StringIO(result.out))}
    assert result.out.startswith("id,label,value,shown,kind,exhibit,formula,source\n")
    assert rows["summary.total_change"]["shown"] == "0.911"
    assert "What-if" in result.err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["figures", "2080"], "unknown folder '2080'; did you mean '2008'?"),
        (["explain", "2008", "summary.total_chnage"], "did you mean 'summary.total_change'?"),
        (["figures", "example", "--set", "trend.wage"], "expected ID=VALUE"),
        (["figures", "example", "--set", "trend.wage=high"], "expected a number"),
        (["build", "example", "--format", "docx"], "unknown format 'docx'"),
    ],
)
def test_bad_usage(args, message):
    result = run(*args)
    assert result.status == 2
    assert message in result.err


def test_explain_loads_no_heavy_library():
    code = (
        "import sys; from lossrev.cli import main\n"
        "try: main(['explain', 'example', 'trend.wage'])\n"
        "finally: assert not {'polars', 'numpy', 'jinja2', 'typst'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_the_python_interface(tmp_path):
    filing = bundled("2008")
    assert all(getattr(lossrev, name).__name__ == name for name in dir(lossrev))
    assert isinstance(filing["trend.wage"], lossrev.Figure)
    assert "Its own formula gives 1.047" in filing.explain("trend.wage", depth=1)
    assert filing.to_frame().filter(id="assessment.total")["value"].item() == 0.134
    assert "0.936" in filing._repr_html_()
    assert "1.035" in filing["trend.wage"]._repr_html_()
    written = bundled("example").build(tmp_path, formats=["html"])
    assert {path.name for path in written} == {"index.html", "figures.csv", "loss_costs.csv"}
    with pytest.raises(KeyError, match=r"did you mean 'trend\.wage'"):
        filing["trend.wgae"]


@pytest.mark.parametrize("command", COMMANDS)
def test_no_flag_given_twice_is_ignored(command):
    options = run(command, "--help").out.partition("\nOptions:")[2]
    for entry in re.split(r"\n  (?=--)", options)[1:]:
        flag = entry.split()[0]
        if re.match(r"\S+ \S", entry) and "Repeatable" not in entry:
            status, _, err = run(command, flag, "1", "example", f"{flag}=2")
            assert (status, err) == (2, f"error: {flag}: is given twice, but takes one value\n")


def test_formats_add_up_and_a_switch_may_be_repeated(tmp_path):
    flags = ["--format", "html", "--format", "xlsx,HTML", "--corrected", "--corrected"]
    assert run("build", "example", "--out", tmp_path, *flags).status == 0
    assert {path.suffix for path in tmp_path.glob("[!.]*")} == {".html", ".xlsx", ".csv"}
