import csv
import os
import shutil

import pytest
import xlsxwriter
from support import bundled, copy_of, run

import lossrev
from lossrev.figures import InputError
from lossrev.folder import Folder
from lossrev.tables import NUMBER, WHOLE, Layout

WAGES = Layout("wages", {"year": WHOLE}, {"wage": NUMBER})
RATES = Layout("rates", {"year": WHOLE}, {"rate": NUMBER})

needs_links = pytest.mark.skipif(os.name == "nt", reason="making a link needs a privilege")


def make(tmp_path, settings="", **files):
    """Each keyword is a file in data/, with _ for its dot."""
    (tmp_path / "f" / "data").mkdir(parents=True, exist_ok=True)
    (tmp_path / "f" / "filing.toml").write_text(f"format = 1\n{settings}", "utf-8")
    for name, text in files.items():
        (tmp_path / "f" / "data" / name.replace("_", ".")).write_text(text, "utf-8")
    return Folder(tmp_path / "f")


def problems(folder):
    folder.check_tables([WAGES, RATES])
    return "\n".join(map(str, folder.problems))


def test_a_tables_own_settings_are_laid_over_the_folders(tmp_path):
    files = {"wages_csv": "year;wage\n1;1.234\n", "rates_csv": "year;rate\n1;1.500\n"}
    advice = 'set decimal_mark = "point" or "comma" under [reading.wages] in filing.toml'
    assert advice in problems(make(tmp_path, **files))
    folder = make(
        tmp_path, '[reading]\ndecimal_mark = "comma"\n[reading.rates]\ndecimal_mark = "point"'
    )
    assert not problems(folder)
    assert folder.table(WAGES).one(year=1)["wage"].value == 1234
    assert folder.table(RATES).one(year=1)["rate"].value == 1.5


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ('[reading]\ndate_ordr = "dmy"', "line 3, reading.date_ordr: unknown setting"),
        ('[reading]\ndate_order = "uk"', "expected one of: mdy, dmy, ymd"),
        ("[reading]\nsheet = 2", "expected text"),
        ('[reading]\nfile = "a.csv"', "belongs under one table"),
        ('[reading.wage]\nsheet = "A"', "did you mean 'wages'"),
        ('[reading.wages]\ncolumns.wge = "Pay"', "did you mean 'wage'"),
        ('[reading.rates]\nfile = "nowhere.csv"', "nowhere.csv: cannot be read"),
    ],
)
def test_a_wrong_setting_is_refused(tmp_path, settings, cause):
    assert cause in problems(make(tmp_path, settings, wages_csv="year,wage\n1,2\n"))


def test_a_table_is_found_in_any_case_but_not_twice_and_a_stray_one_is_refused(tmp_path):
    assert len(make(tmp_path, Wages_CSV="year,wage\n1,2\n", notes_txt="").table(WAGES)) == 1
    found = problems(make(tmp_path, wages_xlsx="", rate_xlsx=""))
    assert "data/wages.xlsx is the same table" in found
    assert "did you mean 'rates.xlsx'" in found
    assert "notes" not in found


def test_a_file_outside_the_folder_is_read_only_if_the_user_allows_it(tmp_path, monkeypatch):
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared" / "w.csv").write_text("year,wage\n1,2\n", "utf-8")
    for path in ("../shared/w.csv", (tmp_path / "shared" / "w.csv").as_posix()):
        settings = f'[reading.wages]\nfile = "{path}"'
        monkeypatch.setenv("LOSSREV_ALLOW_OUTSIDE", str(tmp_path / "other"))
        assert "outside the folder" in problems(make(tmp_path, settings))
        monkeypatch.setenv("LOSSREV_ALLOW_OUTSIDE", str(tmp_path / "shared"))
        assert len(make(tmp_path, settings).table(WAGES)) == 1


@needs_links
def test_a_link_out_of_the_folder_or_to_nothing_is_refused(tmp_path):
    folder = make(tmp_path)
    (tmp_path / "w.csv").write_text("year,wage\n1,2\n", "utf-8")
    (folder.path / "data" / "wages.csv").symlink_to(tmp_path / "w.csv")
    (folder.path / "data" / "rates.csv").symlink_to("gone.csv")
    found = problems(folder)
    assert "data/wages.csv: this is a link to a file outside the folder" in found
    assert "data/rates.csv: cannot be read" in found


@needs_links
def test_a_folder_may_itself_be_reached_by_a_link(tmp_path):
    (tmp_path / "link").symlink_to(make(tmp_path, wages_csv="year,wage\n1,2\n").path)
    assert len(Folder(tmp_path / "link").table(WAGES)) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_saved_by_notepad_opens(tmp_path, encoding):
    folder = make(tmp_path)
    (folder.path / "filing.toml").write_bytes('format = 1\r\ntitle = "Café"\r\n'.encode(encoding))
    assert folder.settings()["title"] == "Café"
    assert folder.settings().at("title").line == 2


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("a = .5", "zero before"),
        ("a = 5%", "use quotes"),
        ("a = 10/1/2008", "2008-10-01"),
        ("a = \u201cb\u201d", "straight"),
    ],
)
def test_a_slip_in_toml_comes_with_its_fix(tmp_path, line, fix):
    with pytest.raises(InputError, match=f"filing.toml line 2: .*{fix}"):
        make(tmp_path, f"{line}\n").settings()


def test_a_newer_format_is_refused_by_name(tmp_path):
    folder = make(tmp_path)
    (folder.path / "filing.toml").write_text("format = 2", "utf-8")
    with pytest.raises(InputError, match="format 2 needs a newer lossrev"):
        folder.settings()


def test_the_2008_filing_is_the_same_from_one_workbook(tmp_path):
    folder = copy_of("2008", tmp_path)
    settings = (folder / "filing.toml").read_text("utf-8")
    with xlsxwriter.Workbook(folder / "all.xlsx") as book:
        for path in (folder / "data").glob("*.csv"):
            sheet = book.add_worksheet(path.stem)
            settings += f'\n[reading.{path.stem}]\nfile = "all.xlsx"\n'
            for line, row in enumerate(csv.reader(path.read_text("utf-8").splitlines()), 2):
                for column, text in enumerate(row, 1):
                    is_number = text.replace(".", "").isdigit() and not text.startswith("0")
                    sheet.write(line, column, float(text) if is_number else text)
    shutil.rmtree(folder / "data")
    (folder / "filing.toml").write_text(settings, "utf-8")
    filing, original = lossrev.load(folder), bundled("2008")
    assert {id: filing[id].value for id in filing} == {id: original[id].value for id in original}


@pytest.mark.parametrize("unit", ["months", "dates"])
def test_the_example_is_the_same_with_its_triangles_wide(tmp_path, unit):
    path = copy_of("example", tmp_path) / "data" / "triangles.csv"
    wide = {}
    for row in csv.DictReader(path.read_text("utf-8").splitlines()):
        keys = {key: row[key] for key in ("basis", "segment", "measure", "year")}
        years = int(row["report"]) + (row["basis"] == "policy")
        age = 12 * years if unit == "months" else f"12/31/{int(row['year']) + years - 1}"
        wide.setdefault(tuple(keys.values()), keys)[age] = f"${int(row['amount']):,}"
    with path.open("w", encoding="utf-16", newline="") as file:
        headings = dict.fromkeys(heading for row in wide.values() for heading in row)
        writer = csv.DictWriter(file, headings, delimiter="\t")
        writer.writeheader()
        writer.writerows(wide.values())
    filing, original = lossrev.load(path.parent.parent), bundled("example")
    assert {id: filing[id].value for id in filing} == {id: original[id].value for id in original}


def test_printed_figures_may_have_decimal_commas(tmp_path):
    folder = copy_of("2008", tmp_path)
    printed = "id;printed\nsummary.indicated_change;0,926\nsummary.legislation;1,035\n"
    (folder / "printed.csv").write_text(f"{printed}summary.trend;0,980\n", "utf-8")
    audit = run("audit", folder, "--csv")
    rows = csv.DictReader(audit.out.splitlines())
    assert [row["printed"] for row in rows] == ["0.926", "1.035", "0.980"]
    assert audit.status == 0
