"""Each kind of file, as other programs write it. All of the data is invented."""

import gzip
import io
import re
import shutil
import subprocess
import sys
import tracemalloc
import zipfile
from datetime import date
from decimal import Decimal

import polars as pl
import pytest
import xlsxwriter
from support import CASES

import lossrev
from lossrev.figures import InputError
from lossrev.tables import NUMBER, WHOLE, Layout, Reading
from lossrev.tables.blanks import UNCALCULATED
from lossrev.tables.reader import read_table
from lossrev.tables.spellings import Month, Stored
from lossrev.tables.workbooks import Workbook, xlsx

WAGES = Layout("wages", {"year": WHOLE}, {"wage": NUMBER})
SHEET, BOOK, LINKS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"

# A value, its format, and the text that it is read as.
CELLS = [
    (31, "0000", "0031"),
    (0.05, "0.0%", "5.0%"),
    (0.05125, "0%", "5.125%"),
    (0.5, '0.0"%"', "0.5%"),
    (-2, r"0.0\%", "-2.0%"),
    (date(2007, 12, 1), "mmm-yy", "2007-12-01"),
    (date(2007, 12, 1), "m/d/yyyy", "2007-12-01"),
    (1234.5, "$#,##0.00", "1234.50"),
    (1500, "#,##0", "1500"),
    (-1, "#,##0.000;(#,##0.000)", "-1.000"),
    (0.1 + 0.2, "General", "0.3"),
    (1e-7, "General", "0.0000001"),
    (" a <b> &\nc ", "General", "a <b> &\nc"),
    ("0042", "0.00", "0042"),
]
TEXTS = [text for *_, text in CELLS]
LINES = [(2, ["", *TEXTS]), (4, ["#DIV/0!", "#N/A", "", "7.00", "x"])]


def sample(**options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet("Data")
        for at, (value, code, _) in enumerate(CELLS, 1):
            sheet.write(1, at, value, book.add_format({"num_format": code}))
        places = book.add_format({"num_format": "0.00"})
        sheet.write_blank(2, 20, None, places)
        for at, pair in enumerate([("=1/0", "#DIV/0!"), ("=NA()", "#N/A")]):
            sheet.write_formula(3, at, pair[0], places, pair[1])
        sheet.write_formula(3, 3, "=3+4", places, 7)
        sheet.write(3, 4, "x")
        sheet.write_comment(3, 3, "Not the cell's text")
        book.add_worksheet("Old").hide()
    return content.getvalue()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


PARTS = parts_of(sample())


def edited(part, *pairs):
    text = PARTS[part]
    for old, new in pairs:
        text, count = re.subn(old, new, text)
        assert count
    return PARTS | {part: text}


def with_rows(rows):
    return edited(SHEET, ("<sheetData>.*</sheetData>", lambda _: f"<sheetData>{rows}</sheetData>"))


def lines_of(content):
    book = Workbook(zipped(content) if isinstance(content, dict) else content, "book")
    return list(book.lines(book.names[0]))


def an_ods(rows):
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    sheet = f'<table:table table:name="S">{rows}</table:table>'
    return {"content.xml": f"<office:document {' '.join(spaces)}>{sheet}</office:document>"}


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods_cells(times, attributes='office:value-type="float" office:value="1"'):
    return f'<table:table-cell table:number-columns-repeated="{times}" {attributes}/>'


def parquet(frame):
    content = io.BytesIO()
    frame.write_parquet(content)
    return content.getvalue()


@pytest.fixture
def table(tmp_path):
    def read(content, **settings):
        path = tmp_path / "wages.xls"
        path.write_bytes(zipped(content) if isinstance(content, dict) else content)
        return read_table(path, WAGES, Reading(**settings))

    return read


@pytest.fixture(scope="module")
def saved_as(tmp_path_factory):
    """By LibreOffice."""
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    folder = tmp_path_factory.mktemp("saved")
    (folder / "1900.xlsx").write_bytes(sample())
    (folder / "1904.xlsx").write_bytes(sample(date_1904=True))
    for ending in ("xls", "ods"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [
            "soffice",
            profile,
            "--headless",
            "--convert-to",
            ending,
            "1900.xlsx",
            "1904.xlsx",
        ]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return lambda name: (folder / name).read_bytes()


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("first_year", [1900, 1904])
def test_every_format_keeps_what_a_cell_shows(saved_as, first_year, ending):
    content = saved_as(f"{first_year}.{ending}")
    lines = lines_of(content)
    assert lines == LINES
    kinds = [type(text) for text in lines[0][1][1:]]
    assert kinds == [*[Stored] * 5, Month, str, *[Stored] * 5, str, str]
    assert Workbook(content, "book").hidden == ["Old"]


def renamed(name):
    return {name(part): text for part, text in PARTS.items()}


STRICT = ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
VALID = {
    "capitals": renamed(str.upper),
    "backslashes": renamed(lambda part: part.replace("/", "\\")),
    "targets from the root": edited(LINKS, ('Target="', 'Target="/xl/')),
    "targets with backslashes": edited(LINKS, ("worksheets/", r"Worksheets\\")),
    "other names": {
        part.replace("xl/", "a/").replace("workbook.", "b.").replace("sharedS", "s"):
        text.replace("xl/workbook.", "a/b.").replace('"sharedS', '"s')
        for part, text in PARTS.items()
    },
    "strict": {
        part: text.replace(*STRICT)
        for part, text in edited(SHEET, ("><v>39417<", ' t="d"><v>2007-12-01<')).items()
    },
    "a sheet with no part": edited(BOOK, ("</sheets>", '<sheet name="M" r:id=""/></sheets>')),
    "prefixes": edited(SHEET, (r"<(/?)(?=\w)", r"<\1x:"), ("xmlns=", "xmlns:x=")),
    "a wrong dimension": edited(SHEET, ('dimension ref="[^"]*"', 'dimension ref="A1"')),
    "a huge dimension": edited(SHEET, ('dimension ref="[^"]*"', 'dimension ref="A1:XFD1048576"')),
    "single quotes": edited(SHEET, ('"', "'")),
    "attributes reversed": edited(SHEET, (r'<c (r="\w+") (s="\d+")( t="\w+"|)', r"<c\3 \2 \1")),
    "type before style": edited(SHEET, (r'( s="\d+")( t="\w+")', r"\2\1")),
    "indented": edited(SHEET, ("><", ">\n  <")),
    "few names": edited(SHEET, (r' r="([C-O]2|[ABE]4)"', "")),
    "utf-16": PARTS | {SHEET: PARTS[SHEET].replace("UTF-8", "UTF-16").encode("utf-16")},
    "inline texts": parts_of(sample(in_memory=False, constant_memory=True)),
}  # fmt: skip


@pytest.mark.parametrize("size", [64, xlsx.PIECE])
@pytest.mark.parametrize("form", VALID)
def test_a_valid_workbook_is_never_called_damaged(form, size, monkeypatch):
    monkeypatch.setattr(xlsx, "PIECE", size)
    assert lines_of(VALID[form]) == LINES


def test_a_workbook_needs_no_styles_texts_or_row_numbers(monkeypatch):
    monkeypatch.setattr(xlsx, "PIECE", 64)
    parts = with_rows("<row/>" + '<row><c/><c s="1"><v>5</v></c></row>' * 20)
    del parts["xl/styles.xml"], parts["xl/sharedStrings.xml"]
    assert lines_of(parts) == [(line, ["", "5"]) for line in range(2, 22)]


def test_a_chart_sheet_has_no_rows():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Data!A1:A2"})
        book.add_chartsheet("Chart").set_chart(chart)
        book.add_worksheet("Data").write(0, 0, "_x000D_\ry")
    assert Workbook(content.getvalue(), "book").tops() == {"Data": [(1, ["_x000D_y"])]}


@pytest.mark.parametrize(
    ("cells", "stale", "texts"),
    [
        ("<c><f>1</f></c><c><f>1</f><v/></c>", False, [UNCALCULATED] * 2),
        ('<c t="str"><f>A9</f></c><c t="str"><f>""</f><v></v></c>', False, [UNCALCULATED]),
        ('<c t="str"><f>A9</f><v></v></c>', True, [UNCALCULATED]),
        ('<c><f t="shared" si="0"/><v>0</v></c><c><v>0</v></c>', True, [UNCALCULATED, "0"]),
        ("<c><f>1-1</f><v>0</v></c>", False, ["0"]),
        (
            '<c><f t="array" ref="A1:B1">X</f><v>0</v></c><c><v>0</v></c><c><v>0</v></c>',
            True,
            [UNCALCULATED, UNCALCULATED, "0"],
        ),
        ('<c t="str" s="1"><f>A9</f><v>31</v></c>', False, ["31"]),
        ('<c t="e"><v>#SPILL!</v></c><c t="b"><v>0</v></c>', False, ["#SPILL!", "FALSE"]),
    ],
)
def test_a_formula_with_no_result_is_no_zero_and_no_blank(cells, stale, texts):
    book = edited(BOOK, ('OnLoad="1"', f'OnLoad="{str(stale).lower()}"'))[BOOK]
    assert lines_of(with_rows(f"<row>{cells}</row>") | {BOOK: book}) == [(1, texts)]


def test_an_ods_formula_with_no_result():
    cells = ods_cells(1, 'table:formula="of:=1"') + ods_cells(1, 'office:value-type="error"')
    assert lines_of(an_ods(ods_row(cells))) == [(1, [UNCALCULATED, "#N/A"])]


OLD = (CASES / "loss-runs/old_excel.xls").read_bytes()
FIRST_RECORD = OLD.index(b"\t\x08\x10\0\0\6\5\0") + 20
NOT_READ = {
    "a web page": b"\xef\xbb\xbf\r\n<html><table><tr><td>year</td></tr></table>",
    "a web page \\(HTML": "<TABLE border=1>".encode("utf-16"),
    "XML Spreadsheet 2003": b"<?xml?><a xmlns='urn:schemas-microsoft-com:office:spreadsheet'>",
    "has a password": OLD[:FIRST_RECORD] + b"/\0" + OLD[FIRST_RECORD + 2 :],
    "workbook has a password": OLD.replace(
        "Workbook".encode("utf-16-le").ljust(64, b"\0") + b"\x12",
        "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22",
    ),
    "this workbook has a password": {
        "content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"
    },
    "binary workbook": edited("_rels/.rels", ("workbook.xml", "workbook.bin")),
    "a zip archive": {"wages.csv": "year,wage"},
    "damaged": edited(SHEET, ("</sheetData>.*", "")),
    "is damaged": with_rows('<row><c t="s"><v>99</v></c></row>'),
    "gzip file is damaged": gzip.compress(b"year,wage\n1,2\n")[:-5],
    "not readable as Parquet": parquet(pl.DataFrame({"year": [1]}))[:-9],
}  # fmt: skip


@pytest.mark.parametrize("cause", NOT_READ)
def test_what_is_not_read_is_named(table, tmp_path, cause):
    with pytest.raises(InputError, match=cause):
        table(NOT_READ[cause])
    with pytest.raises(InputError, match=cause):
        lossrev.triangle(tmp_path / "wages.xls")


def test_a_panic_in_calamine_is_a_refusal(monkeypatch):
    def panic(*_):
        raise type("PanicException", (BaseException,), {})

    monkeypatch.setattr(xlsx, "_read", panic)
    with pytest.raises(InputError, match="damaged"):
        lines_of(PARTS)


def test_an_xls_whose_sectors_form_a_ring(saved_as):
    content = saved_as("1900.xls")
    at = 512 * (int.from_bytes(content[60:64], "little") + 1)  # the table of small sectors
    with pytest.raises(InputError, match="damaged") as refused:
        lines_of(content[:at] + bytes(4) + content[at + 4 :])
    assert "ring" in str(refused.value.__cause__)


def one(name):
    return f'<row r="{name.lstrip("ADFLX")}"><c r="{name}"><v>1</v></c></row>'


TOO_LARGE = {
    "far corner": (lambda: with_rows(one("A1") + one("XFD1048576")), "1,000 columns"),
    "row of empty cells": (
        lambda: with_rows(f"<row>{'<c/>' * 10**6}<c><v>1</v></c></row>"),
        "1,000 columns",
    ),
    "cell of another row": (
        lambda: with_rows(one("A1").replace("</row>", '<c r="BZ999999"><v>1</v></c></row>')),
        "damaged",
    ),
    "one text many times": (
        lambda: (
            with_rows('<row><c t="s"><v>0</v></c></row>' * 9000)
            | {"xl/sharedStrings.xml": f"<sst><si><t>{'x' * 30_000}</t></si></sst>"}
        ),
        "unpacks to more than 100 MB",
    ),
    "unpacked": (lambda: PARTS | {"filler": bytes(10**8)}, "unpacks to more than 100 MB"),
    "ods columns": (lambda: an_ods(ods_row(ods_cells(10**9))), "1,000 columns"),
    "ods rows": (lambda: an_ods(ods_row(ods_cells(1000), 10**9)), "5,000,000 cells"),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_small_workbook_cannot_fill_the_memory(name):
    parts, cause = TOO_LARGE[name]
    with pytest.raises(InputError, match=cause):
        lines_of(parts())


def test_a_part_cannot_be_larger_than_it_declares():
    content = zipped(with_rows(one("A1") + " " * 10**7))
    at = content.rindex(SHEET.encode()) - 22
    with pytest.raises(InputError, match="damaged"):
        lines_of(content[:at] + (5000).to_bytes(4, "little") + content[at + 4 :])


def test_empty_cells_and_rows_take_no_room():
    formatted = "".join(f'<row r="{n}"><c r="XFD{n}" s="1"/></row>' for n in range(2, 50_000))
    books = [
        zipped(with_rows(one("ALL1") + formatted + one("A1048576"))),
        zipped(with_rows(one("ALL1") + f"<row>{'<c/>' * 1000}</row>" * 24_000 + one("A1048576"))),
        zipped(an_ods(
            ods_row(ods_cells(999, "") + ods_cells(1))
            + ods_row(ods_cells(16_384, ""), 1_048_574) + ods_row(ods_cells(1))
        )),
    ]  # fmt: skip
    for content in books:
        tracemalloc.start()
        lines = lines_of(content)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert lines == [(1, [*[""] * 999, "1"]), (1_048_576, ["1"])]
        assert peak < 10**8


def test_packed_files_are_held_to_the_limits(table, tmp_path):
    with pytest.raises(InputError, match="more than 250,000 rows"):
        table(parquet(pl.select(year=pl.repeat(1, 250_001))))
    with pytest.raises(InputError, match="unpacks to more than 100 MB"):
        table(parquet(pl.select(year=pl.repeat("x" * 1000, 200_000))))
    header = gzip.compress(b"claim,date of loss,paid,incurred\n")
    with pytest.raises(InputError, match="unpacks to more than 25 MB"):
        table(header + gzip.compress((b",,," + b" " * 996 + b"\n") * 1000) * 120)
    with pytest.raises(InputError, match="more than 200 times its size"):
        lossrev.triangle(tmp_path / "wages.xls", valued="2020-12-31")


def test_parquet_is_read_as_a_frame_is(table):
    frame = pl.DataFrame({"year": [1, 2], "wage": pl.Series([1234.56, 2e5], dtype=pl.Float32)})
    found = table(parquet(frame))
    assert [row["wage"].value for row in found] == [Decimal("1234.56"), 200_000]
    assert "wage: 32-bit floats" in str(found.problems.warnings[0])
    with pytest.raises(InputError, match="row 2, wage: expected a number"):
        table(parquet(frame.with_columns(wage=pl.Series(["1", "x"]))))


@pytest.mark.parametrize(("index", "name"), [([2020, 2021], "wide"), ([7, 3], "long")])
def test_a_triangle_that_pandas_saved_with_its_index(tmp_path, index, name):
    cells = {"12": [100, 120], "24": [150, None], "__index_level_0__": index}
    origins = {} if name == "wide" else {"origin": [2020, 2021]}
    pl.DataFrame(origins | cells).write_parquet(tmp_path / "t")
    assert lossrev.develop(tmp_path / "t").to_frame()["reserve"].max() == 60


def test_a_small_workbook_needs_no_polars():
    path = CASES / "triangles/part_names_in_other_case.xlsx"
    code = f"import sys, lossrev; lossrev.develop({str(path)!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert {"python_calamine", "polars", "xlrd"} & set(loaded.split()) == {"python_calamine"}


def test_parts_named_in_another_case():
    found = lossrev.develop(CASES / "triangles/part_names_in_other_case.xlsx").to_frame()
    assert float(found["reserve"].max()) == pytest.approx(4_276_223.52, abs=0.005)


def test_a_typed_percent_sign_does_not_scale():
    found = lossrev.onlevel(CASES / "rates/typed_percent_sign.xlsx", year=2011, basis="calendar")
    assert float(found.to_frame()["factor"][-1]) == pytest.approx(1.0076, abs=0.00005)
