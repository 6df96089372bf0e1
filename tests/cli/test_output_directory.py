"""A build costs the user nothing, and its directory holds one result."""

import csv
import json
import sys
from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest
from support import ROOT, bundled, contents, copy_of, run

WHAT_IF = ("--set", "trend.wage=1.047")
needs_links = pytest.mark.skipif(
    sys.platform == "win32", reason="a link needs a privilege on Windows"
)


def build(out, *flags, folder="example", format="html"):
    done = run("build", folder, "--out", out, "--format", format, *flags)
    assert done.status == 0, done.err
    return done.err


def names(out):
    return {name for name in contents(out) if name != ".lossrev.json"}


def rows(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def test_building_again_is_quiet_and_formats_of_one_result_add_up(tmp_path):
    assert build(tmp_path) + build(tmp_path, format="xlsx") + build(tmp_path) == ""
    assert names(tmp_path) == {"index.html", "filing.xlsx", "figures.csv", "loss_costs.csv"}


def test_a_what_if_in_one_format_over_a_full_build(tmp_path):
    build(tmp_path, format="html,xlsx")
    own = {name: rows(tmp_path / name) for name in ("figures.csv", "loss_costs.csv")}
    err = build(tmp_path, *WHAT_IF, format="pdf")
    assert names(tmp_path) == {"filing.pdf", "review.pdf", *own}
    assert "held another result" in err
    assert "index.html: is removed" in err and "filing.xlsx: is removed" in err
    for name, (own_header, *own_rows) in own.items():
        header, *body = rows(tmp_path / name)
        assert header == [*own_header, "what_if"] and len(body) == len(own_rows)
        assert {row[-1] for row in body} == {
            "What-if, not the folder's own result: trend.wage set to 1.047"
        }


def test_two_folders_of_one_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("build", "example", "--format", "html").err == ""
    err = run("build", "trusts/example", "--format", "html").err
    assert names(tmp_path / "build" / "example") == {"index.html", "figures.csv"}
    assert "held another result" in err and "loss_costs.csv: is removed" in err


@pytest.mark.parametrize(
    ("file", "text"),
    [("filing.toml", "\n# A remark.\n"), ("printed.csv", "id,printed,where\ntrend.wage,1.028,P\n")],
)
def test_a_document_of_earlier_inputs_does_not_stay(tmp_path, file, text):
    folder, out = copy_of("example", tmp_path), tmp_path / "out"
    build(out, folder=folder, format="xlsx")
    with (folder / file).open("a", encoding="utf-8") as stream:
        stream.write(text)
    assert "filing.xlsx: is removed" in build(out, folder=folder)
    assert "filing.xlsx" not in names(out)


@pytest.mark.parametrize("flags", [("--format", "xlsx"), WHAT_IF])
def test_an_edited_workbook_is_kept_each_time(tmp_path, flags):
    for number in (1, 2):
        build(tmp_path, format="xlsx")
        (tmp_path / "filing.xlsx").write_text(f"edit {number}", "utf-8")
        kept = f"filing.xlsx: was edited, so it is kept as filing.kept-{number}.xlsx"
        assert kept in build(tmp_path, *flags)
    assert [contents(tmp_path)[f"filing.kept-{n}.xlsx"] for n in (1, 2)] == [b"edit 1", b"edit 2"]


def test_an_edit_outlives_a_build_of_other_formats(tmp_path):
    build(tmp_path)
    (tmp_path / "index.html").write_bytes(b"edited")
    assert build(tmp_path, format="xlsx") == ""
    assert "was edited" in build(tmp_path)
    assert contents(tmp_path)["index.kept-1.html"] == b"edited"


@pytest.mark.parametrize("record", [None, "", "[1]", '{"files": 3}', "[" * 5000], ids=range(5))
def test_without_a_record_only_what_is_the_same_is_replaced(tmp_path, record):
    build(tmp_path)
    (tmp_path / ".lossrev.json").unlink()
    if record is not None:
        (tmp_path / ".lossrev.json").write_text(record, "utf-8")
    mine = dict.fromkeys(["index.html", "filing.pdf", "notes.txt"], b"mine")
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    kept, left = build(tmp_path).splitlines()
    assert kept.endswith("kept as index.kept-1.html")
    assert left.endswith("filing.pdf: is not from this build, and may show another result")
    still = {name for name, content in contents(tmp_path).items() if content == b"mine"}
    assert still == {"index.kept-1.html", "filing.pdf", "notes.txt"}


def test_a_record_reaches_no_input_and_nothing_elsewhere(tmp_path):
    folder = copy_of("example", tmp_path)
    (tmp_path / "other.csv").write_bytes(b"mine")
    files = ["filing.toml", "data/wages.csv", "../other.csv", str(tmp_path / "other.csv")]
    digests = {file: sha256((folder / file).read_bytes()).hexdigest() for file in files}
    record = {"name": "Two\nlines", "mark": "", "files": digests}
    (folder / ".lossrev.json").write_text(json.dumps(record), "utf-8")
    assert len(build(folder, folder=folder).splitlines()) == 1
    assert all((folder / file).exists() for file in files)


def test_python_is_warned_too(tmp_path):
    (tmp_path / "index.html").write_bytes(b"mine")
    with pytest.warns(UserWarning, match=r"kept as index\.kept-1\.html"):
        written = bundled("example").build(tmp_path, ["html"])
    assert written[0] == tmp_path / "index.html"


def test_an_input_is_never_replaced_or_removed(tmp_path):
    folder = copy_of("example", tmp_path)
    book = openpyxl.Workbook()
    for row in rows(folder / "data" / "wages.csv"):
        book.active.append(row)
    book.save(folder / "filing.xlsx")
    (folder / "data" / "wages.csv").unlink()
    with (folder / "filing.toml").open("a", encoding="utf-8") as settings:
        settings.write('\n[reading.wages]\nfile = "filing.xlsx"\n')
    before = contents(folder)
    status, _, err = run("build", folder, "--out", folder / "data" / "..", "--format", "xlsx")
    assert status == 2 and "filing.xlsx: is one of the inputs" in err
    assert contents(folder) == before
    assert build(folder, folder=folder) == ""
    assert contents(folder)["filing.xlsx"] == before["filing.xlsx"]


@pytest.mark.parametrize("out", ["example/data", "example/data/out", "2008/data"])
def test_no_build_writes_into_data(tmp_path, out):
    folder, _ = copy_of("example", tmp_path), copy_of("2008", tmp_path)
    before = sorted(tmp_path.rglob("*"))
    status, _, err = run("build", folder, "--out", tmp_path / out)
    assert status == 2 and "never writes into a folder's data/" in err
    assert sorted(tmp_path.rglob("*")) == before


def test_any_other_directory_may_be_called_data(tmp_path):
    assert build(tmp_path / "data") == ""


@needs_links
@pytest.mark.parametrize(
    ("start", "link", "command"),
    [
        ("example", "build", "build ."),
        ("example", "build/example", "build ."),
        (".", "build", "build example"),
        (".", "example/out", "build example --out example/out/june"),
        (".", "example/runs", "triangle LOSSRUN --out example/runs"),
        (".", "example/next", "new example/next"),
    ],
)
def test_a_link_in_what_was_received_is_not_followed(tmp_path, monkeypatch, start, link, command):
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    monkeypatch.chdir(copy_of("example", tmp_path / "received").parent / start)
    Path(link).parent.mkdir(exist_ok=True)
    Path(link).symlink_to(elsewhere)
    loss_run = ROOT / "tests" / "release" / "inputs" / "loss_run.csv"
    status, _, err = run(*(loss_run if word == "LOSSRUN" else word for word in command.split()))
    assert status == 2 and f"{link}: is a link to {elsewhere}" in err
    assert contents(elsewhere) == {}


@needs_links
def test_the_users_own_link_is_followed(tmp_path):
    (tmp_path / "drive").mkdir()
    (tmp_path / "out").symlink_to(tmp_path / "drive")
    build(tmp_path / "out")
    assert "index.html" in names(tmp_path / "drive")


@needs_links
@pytest.mark.parametrize("target", ["own.txt", "absent.txt", "."])
def test_nothing_is_written_through_a_link_among_the_files(tmp_path, target):
    elsewhere, out = tmp_path / "elsewhere", tmp_path / "out"
    elsewhere.mkdir()
    out.mkdir()
    (elsewhere / "own.txt").write_bytes(b"mine")
    for name in ("index.html", ".lossrev.json", ".lossrev-lock", ".lossrev-writing"):
        (out / name).symlink_to(elsewhere / target)
    assert "kept as index.kept-1.html" in build(out)
    assert contents(elsewhere) == {"own.txt": b"mine"}
    assert [path.name for path in out.iterdir() if path.is_symlink()] == ["index.kept-1.html"]


def test_a_name_is_given_to_the_pdf_and_the_workbook(tmp_path):
    status, out, _ = run("build", "trusts/example", "--out", tmp_path, "--name", "Trust 2024 v1.2")
    documents = {"index.html", "Trust 2024 v1.2.pdf", "review.pdf", "Trust 2024 v1.2.xlsx"}
    assert status == 0 and names(tmp_path) == {*documents, "figures.csv"}
    assert "Trust 2024 v1.2.xlsx" in out


@pytest.mark.parametrize(
    "name", ["", "../up", "a/b", "a\\b", "Review", "x.pdf", "NUL", "a[1]", "a."]
)
def test_a_name_that_cannot_serve_is_refused(tmp_path, name):
    status, _, err = run("build", "trusts/example", "--out", tmp_path / "out", "--name", name)
    assert status == 2 and "--name" in err and not list(tmp_path.iterdir())
