"""What `lossrev new` writes, refuses and leaves alone."""

import re
import tomllib
from pathlib import Path

import pytest
from support import ROOT, copy_of, edit, run

import lossrev

FOLDERS = sorted(
    path.parent.relative_to(ROOT / "filings").as_posix()
    for pattern in ("2008", "example", "trusts/*")
    for path in (ROOT / "filings").glob(f"{pattern}/filing.toml")
)


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    ("flags", "result"),
    [((), "summary.total_change"), (("--kind", "reserves"), "summary.reserves")],
)
def test_a_starter_builds_at_once(tmp_path, monkeypatch, flags, result):
    monkeypatch.chdir(tmp_path)
    assert run("new", "a/mine", *flags).status == 0
    built = run("build", "a/mine", "--format", "html")
    assert (built.status, built.err) == (0, "")
    assert result in Path("build/mine/figures.csv").read_text("utf-8")
    assert "invented" in Path("a/mine/filing.toml").read_text("utf-8")


@pytest.mark.parametrize("flags", [(), ("--from", "example")])
def test_nothing_is_overwritten(tmp_path, flags):
    (tmp_path / "notes.txt").write_text("mine", "utf-8")
    for target in (tmp_path, tmp_path / "notes.txt"):
        refused = run("new", target, *flags)
        assert refused.status == 2
        assert "never overwritten" in refused.err
    assert contents(tmp_path) == {Path("notes.txt"): b"mine"}


def test_an_empty_directory_is_used(tmp_path):
    assert run("new", tmp_path).status == 0
    assert (tmp_path / "filing.toml").is_file()


def test_a_failure_leaves_nothing(tmp_path, monkeypatch):
    real = Path.open

    def full_disk(path, mode="r", *args, **keys):
        if path.name == "filing.toml" and "w" in mode:
            raise OSError(28, "No space left on device", str(path))
        return real(path, mode, *args, **keys)

    monkeypatch.setattr(Path, "open", full_disk)
    failed = run("new", tmp_path / "a" / "b")
    assert failed.status == 2
    assert "No space left" in failed.err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--kind", "reserve"), "did you mean 'reserves'"),
        (("--from", "20008"), "did you mean '2008'"),
        (("--from", "example", "--kind", "reserves"), "is of the kind 'revision'"),
    ],
)
def test_bad_usage(tmp_path, flags, cause):
    refused = run("new", tmp_path / "next", *flags)
    assert refused.status == 2
    assert cause in refused.err
    assert len(refused.err.splitlines()) == 1
    assert list(tmp_path.iterdir()) == []


def test_an_unfinished_folder_is_not_rolled(roll, tmp_path):
    refused = run("new", tmp_path / "after", "--from", roll("example").path)
    assert refused.status == 2
    assert "only a folder that builds" in refused.err
    assert not (tmp_path / "after").exists()


@pytest.mark.parametrize("source", FOLDERS)
def test_every_folder_asks_for_its_new_values_and_then_builds(source, roll, needed):
    rolled = roll(source)
    asked = needed(rolled.path)

    # Every placeholder is asked for, and so is every row that has nothing but its keys.
    lines = {(place.file, place.line) for place in asked}
    for file in [*rolled.path.glob("*.toml"), *rolled.path.glob("data/*")]:
        name = file.relative_to(rolled.path).as_posix()
        old = rolled.source / name
        kept = old.read_text("utf-8").splitlines() if old.exists() else []
        for number, line in enumerate(file.read_text("utf-8").splitlines(), 1):
            blank = name.endswith(".csv") and line.endswith(",,") and line not in kept
            if blank or re.search(r'"needed|,needed', line):
                assert (name, number) in lines, line
    for file, line, key in asked:
        if file.endswith(".csv"):
            assert rolled.rows(Path(file).stem)[line - 2][key] in ("", "needed")
        else:
            assert "needed" in rolled.text(file).splitlines()[line - 1]

    rolled.fill_in(asked)
    built = run("build", rolled.path, "--out", rolled.path.parent / "out", "--format", "html")
    assert built.status == 0, built.err
    assert {path.name for path in rolled.path.iterdir()} - {"lines.toml"} == {
        "data", "filing.toml", "selections.toml",
    }  # fmt: skip
    assert not {"publication", "notice", "caution"} & tomllib.loads(rolled.text()).keys()


def test_the_list_is_short_and_hides_no_other_problem(roll):
    rolled = roll("2008")
    edit(rolled.path / "filing.toml", "swing =", "swings = 1\nswing =")
    edit(rolled.path / "data/wages.csv", "998.87", "998.8x")
    messages = run("build", rolled.path).err.splitlines()
    assert "unknown key 'swings'" in messages[0]
    assert "data/wages.csv line 5, wage: expected a number" in messages[1]
    old, new = (len(rolled.rows("development", folder)) for folder in (rolled.source, None))
    run_of_lines = f"lines {old + 2} to {new + 1}, earlier, later"
    assert f"error: data/development.csv {run_of_lines}: values are needed here" in messages
    assert len(messages) < 60


def test_a_build_warns_until_each_mark_is_deleted(filled):
    rolled = filled("trusts/example")
    marks = len(tomllib.loads(rolled.text())["to_review"])

    def warnings():
        return [text for text in lossrev.load(rolled.path).warnings if "to_review" in text]

    assert len(warnings()) == marks + 2
    (rolled.path / "filing.toml").write_text(rolled.text().partition("[to_review]")[0], "utf-8")
    edit(rolled.path / "selections.toml", "to_review = true\n", "")
    (left,) = warnings()
    line = rolled.text("selections.toml").splitlines().index("[latest_year]") + 1
    assert left.startswith(f"selections.toml line {line}, latest_year: 'Bornhuetter")
    assert left in run("figures", rolled.path, "summary.reserves").err
    edit(rolled.path / "selections.toml", "to_review = true\n", "")
    assert warnings() == []


@pytest.mark.parametrize("source", ["example", "trusts/example"])
def test_comments_stay_and_the_source_is_untouched_over_two_years(source, filled, tmp_path):
    folder = copy_of(source, tmp_path)
    before = contents(folder)
    first = filled(folder)
    second = filled(first.path, "after")
    assert contents(folder) == before
    assert "2026" in repr(lossrev.load(second.path)).partition(" = ")[0]
    for file in ("filing.toml", "selections.toml"):
        for comment in re.findall(r"#.*", (folder / file).read_text("utf-8")):
            assert comment in first.text(file)
    assert second.text().count("[to_review]") == 1
    assert second.text("selections.toml") == first.text("selections.toml")


def test_tables_are_read_however_they_were_saved(roll, tmp_path):
    import xlsxwriter

    clean, folder = roll("trusts/example", "clean"), copy_of("trusts/example", tmp_path)
    rows = clean.rows("triangles", folder)
    (folder / "data/triangles.csv").unlink()
    with xlsxwriter.Workbook(folder / "data/Triangles.xlsx") as book:
        sheet, line = book.add_worksheet(), 2
        sheet.write(0, 0, "Invented triangles")
        sheet.write_row(line, 0, ["Measure", "Accident year", *range(12, 73, 12)])
        for measure in ("paid", "incurred", "reported_count", "closed_count"):
            for year in range(2019, 2025):
                line += 1
                amounts = [int(row[measure]) for row in rows if row["origin"] == str(year)]
                sheet.write_row(line, 0, [measure, year, *amounts])
    payout = (folder / "data/payout.csv").read_text("utf-8")
    (folder / "data/payout.csv").write_text(payout.replace(",", ";").replace(".", ","), "utf-16")
    settings = (folder / "filing.toml").read_text("utf-8")
    settings += '\n[reading.payout]\ndecimal_mark = "comma"\n'
    (folder / "filing.toml").write_bytes(settings.replace("\n", "\r\n").encode("utf-16"))

    odd = roll(folder, "odd")
    assert contents(odd.path) == contents(clean.path)
    assert "Left behind" not in odd.result.out


def test_packed_tables_roll_forward(roll, tmp_path):
    import gzip

    import polars as pl

    clean, folder = roll("trusts/example", "clean"), copy_of("trusts/example", tmp_path)
    triangles, payout = folder / "data/triangles.csv", folder / "data/payout.csv"
    pl.read_csv(triangles).write_parquet(triangles.with_suffix(".parquet"))
    payout.with_suffix(".csv.gz").write_bytes(gzip.compress(payout.read_bytes()))
    unused = [each for each in lossrev.load(folder).warnings if "is unused" in str(each)]
    assert len(unused) == 2
    triangles.unlink()
    payout.unlink()
    packed = roll(folder, "packed")
    assert contents(packed.path) == contents(clean.path)
    assert "Left behind" not in packed.result.out
