"""The PDF is read back: its words, and where on which page each stands."""

import functools
import io
import re
import subprocess
from collections import Counter
from dataclasses import replace

import pytest
from pypdf import PdfReader
from support import ROOT, bundled, copy_of, needs_program, run

import lossrev
from lossrev.exhibits import (
    Bullets,
    Chart,
    Column,
    Exhibit,
    Heading,
    Paragraph,
    Series,
    Sheet,
    Table,
    as_string,
    cell_text,
    heading_line,
    line,
    result_line,
    total_line,
)
from lossrev.render.pdf import filing, review, typeset

needs_poppler = needs_program("pdftotext")
FOLDERS = ["2008", "example", "trusts/transportation-2018"]
BUNDLED = sorted(
    str(p.parent.relative_to(ROOT / "filings")) for p in (ROOT / "filings").rglob("filing.toml")
)
WORD = re.compile(r'<word xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)</word>')


class Pdf:
    def __init__(self, document, part=filing):
        self.document, self.bytes = document, typeset(part(document))
        self.reader = PdfReader(io.BytesIO(self.bytes))

    @functools.cached_property
    def pages(self):
        texts = (page.extract_text().replace("\u200b", "") for page in self.reader.pages)
        return [" ".join(text.split()) for text in texts]

    def with_(self, text):
        return [number for number, page in enumerate(self.pages) if text in page]

    @functools.cached_property
    def words(self):
        """For each page, each word as (text, left, top, right, bottom)."""
        command = ["pdftotext", "-bbox", "-", "-"]
        boxes = subprocess.run(command, input=self.bytes, capture_output=True, check=True).stdout
        return [
            [(text, *map(float, box)) for *box, text in WORD.findall(page)]
            for page in boxes.decode().split("<page ")[1:]
        ]

    def bookmarks(self, items=None):
        for item in self.reader.outline if items is None else items:
            if isinstance(item, list):
                yield from self.bookmarks(item)
            else:
                yield item.title, self.reader.get_destination_page_number(item)


@functools.cache
def of(name):
    document = bundled(name)._document
    return Pdf(replace(document, exhibits=[each for each in document.exhibits if each.filed]))


@functools.cache
def review_of(name):
    return Pdf(bundled(name)._document, review)


def invented(*blocks, sheets=(), **changes):
    exhibit = Exhibit("Q", "Invented", sheets or [Sheet("Invented", blocks)])
    changes = {"narrative": [], "exhibits": [exhibit], "warnings": []} | changes
    return Pdf(replace(bundled("example")._document, **changes))


def rows(count, *, start=0):
    return [line(f"row{number}.", f"{number:,}") for number in range(start, start + count)]


def assert_nothing_is_clipped_or_overprinted(pdf, has_cover=True):
    for number, (page, words) in enumerate(zip(pdf.reader.pages, pdf.words, strict=True), 1):
        width, height = float(page.mediabox.width), float(page.mediabox.height)
        for text, left, top, right, _ in words:
            assert left > 46 and right < width - 46 and top > 10, (number, text)
        # Below the margin stands the footer's one line, and nothing else.
        low = {round(bottom) for *_, bottom in words if bottom > height - 50}
        assert len(low) == (number > has_cover) and all(b < height - 25 for b in low), number
        level = sorted((w for w in words if w[4] - w[2] < w[3] - w[1]), key=lambda w: w[4])
        for at, (text, left, _, right, bottom) in enumerate(level):
            for other, start, _, end, below in level[at + 1 :]:
                if below > bottom + 4:
                    break
                assert min(right, end) - max(left, start) < 2, (number, text, other)


def test_the_cover_gives_the_answer_the_facts_and_the_notice():
    pdf = of("2008")
    document = pdf.document
    facts = [fact for pair in document.cover for fact in pair]
    cover = " ".join(pdf.reader.pages[0].extract_text().split())
    for text in [document.title, document.notice, "-6.4%", *facts]:
        assert text in cover


def test_bookmarks_and_contents_lead_to_each_sheet_and_its_page_names_it():
    pdf = of("example")
    bookmarks = list(pdf.bookmarks())
    contents = pdf.pages[1].replace(" ", "")
    for exhibit in pdf.document.exhibits:
        for number, (name, sheet) in enumerate(exhibit.captioned_sheets(), 1):
            ((title, page),) = [mark for mark in bookmarks if mark[0].startswith(f"{name}: ")]
            assert sheet.title in pdf.pages[page]
            assert f"{title.partition(': ')[2]}{page + 1}".replace(" ", "") in contents
            header = re.search(rf"{exhibit.caption}, sheets? (\d+)–?(\d*)", pdf.pages[page])
            assert not exhibit.sheets[1:] or int(header[1]) <= number <= int(header[2] or header[1])


@needs_poppler
@pytest.mark.parametrize("name", FOLDERS)
def test_every_number_of_every_table_is_printed_in_its_exhibit(name):
    pdf = of(name)
    titles = {exhibit.title for exhibit in pdf.document.exhibits}
    starts = [
        pdf.reader.get_destination_page_number(item)
        for item in pdf.reader.outline
        if not isinstance(item, list) and (item.title in titles or ": " in item.title)
    ]
    for exhibit, start, end in zip(pdf.document.exhibits, starts, [*starts[1:], None], strict=True):
        text = " ".join(word for page in pdf.words[start : end and end + 1] for word, *_ in page)
        cells = (c for s in exhibit.sheets for t in s.tables for n in t.lines for c in n.cells)
        number = re.compile(r"-?\d[\d,]*[.,]\d+%?")
        wanted = Counter(filter(number.fullmatch, map(cell_text, cells)))
        assert not wanted - Counter(number.findall(text)), exhibit.caption


@needs_poppler
@pytest.mark.parametrize("name", FOLDERS)
def test_nothing_is_clipped_or_overprinted(name):
    assert_nothing_is_clipped_or_overprinted(of(name))
    assert len(of(name).bytes) < 5_000_000


def test_a_sheet_explains_its_marks_formulas_and_sources():
    pdf = of("2008")
    page = next(page for title, page in pdf.bookmarks() if title.startswith("Exhibit D:"))
    text = pdf.reader.pages[page].extract_text()
    assert re.search(r"1\.035\s*S", text)
    assert "1.035 in place of 1.047" in text
    assert re.search(r"\(3\)\s*= \(1\) × \(2\)", text)


@pytest.mark.parametrize("name", BUNDLED)
def test_what_is_filed_holds_none_of_the_machinery(name):
    pdf, found = of(name), bundled(name)
    text = " ".join(pdf.pages)
    assert not re.findall(r"[\w/]+\.(?:csv|toml|xlsx|j2|pdf|html)\b|\b[a-z]+-[0-9a-f]{8}\b", text)
    assert not re.findall(
        r"\b[a-z]+(?:_[a-z0-9]+)+\b|(?i:\bfolder|lossrev|overrid|this run|\(as for)", text
    )
    assert not [word for word in re.findall(r"\w+(?:\.\w+)+", text) if word in found]
    assert "printed figures" not in text and text.count(found._document.version) == 1


def test_a_figure_that_differs_from_the_publication_has_its_filed_value():
    text = " ".join(of("2008").pages)
    assert "Filed as 0.6329 (here 0.6647)" in text
    assert "+4.3% (filed as +4.4%)" in text
    assert "The scanned copy reads 2.580 (here 2.560)" in " ".join(of("trusts/crisp-2009").pages)


def test_a_what_if_notes_no_filed_value():
    text = " ".join(Pdf(lossrev.load("2008", corrected=True)._document).pages)
    assert "Filed as" not in text and "(filed as" not in text


@needs_poppler
@pytest.mark.parametrize("name", BUNDLED)
def test_the_first_page_of_the_review_stands_alone(name):
    pdf = review_of(name)
    document, first = pdf.document, " ".join(pdf.reader.pages[0].extract_text().split())
    assert as_string(document.headline.value) in first and "What matters most" in first
    assert " ".join(document.notice.split()) in first
    assert [page for _, page in pdf.bookmarks()][:2] == [0, 1]
    assert not re.findall(r"\.toml|\.csv|\b[a-z]+-[0-9a-f]{8}\b", first)
    assert_nothing_is_clipped_or_overprinted(pdf, has_cover=False)


def test_the_same_document_gives_the_same_bytes_in_a_build_too(tmp_path):
    assert run("build", "example", "--out", tmp_path, "--format", "pdf,html").status == 0
    assert (tmp_path / "filing.pdf").read_bytes() == of("example").bytes
    assert b"CreationDate" not in of("example").bytes


def test_only_the_typesetters_own_font_is_used():
    fonts = set(re.findall(rb"/BaseFont\s*/\w+\+([A-Za-z]+)", of("example").bytes))
    assert fonts == {b"LibertinusSerif"}


@pytest.mark.parametrize("count", [1, 150])
def test_a_banner_is_on_every_page_and_the_cover_has_all_of_it(count):
    banner = "What-if: " + "; ".join(f"some.figure.{n} = 1.5" for n in range(count))
    pdf = invented(Table("", ["Name", "Value"], rows(70)), banner=banner)
    assert all("What-if: some.figure.0 = 1.5" in page for page in pdf.pages)
    assert f"some.figure.{count - 1} = 1.5" in " ".join(pdf.pages[:2])


def test_the_cover_says_that_the_review_has_warnings(tmp_path):
    document = lossrev.load("example", {"trend.wage": "1.4"})._document
    count = len(document.warnings)
    assert count and "in the accompanying review" in Pdf(document).pages[0]
    text = "".join(Pdf(document, review).pages).replace(" ", "")
    assert all(each.replace(" ", "") in text for each in document.warnings)


def test_users_text_comes_out_as_typed():
    typed = '#read("x") $a_b$ *c* <script> {{ 1 }} @d \\n // = -- "q"'

    def at(place):
        return f"{typed} {place}"

    table = Table(
        at("title"),
        [Column(at("heading"), at("group"))],
        [heading_line(at("part")), line(at("cell")), total_line(at("total"))],
        notes=[at("note")],
    )
    chart = Chart(at("chart"), "", "", [Series(at("series"), "dots", [(1, 1)])])
    prose = [Heading(at("section")), Paragraph(at("paragraph")), Bullets([at("bullet")])]
    pdf = invented(
        sheets=[Sheet(at("sheet"), [table, chart], at("subtitle"))],
        narrative=prose, banner=at("banner"), notice=at("notice"),
        cover=[("Fact", at("fact"))],
    )  # fmt: skip
    places = (
        "title heading group part cell total note chart series section paragraph bullet sheet "
        "subtitle banner notice fact"
    )
    text = "".join(pdf.pages).replace(" ", "")
    assert [place for place in places.split() if at(place).replace(" ", "") not in text] == []


def test_a_long_table_repeats_its_header_and_the_heading_in_force():
    lines = [heading_line("Early"), *rows(10), heading_line("Late"), *rows(120, start=10)]
    pdf = invented(Table("Long", ["Name", Column("Value", "Over")], lines))
    (last,) = pdf.with_("row129.")
    assert last > pdf.with_("row0.")[0] + 1
    assert all(text in pdf.pages[last] for text in ("Long", "Over", "Value", "Late", "Exhibit Q"))
    assert "Early" not in pdf.pages[last]


def test_a_total_and_its_notes_are_never_alone_on_a_page():
    def sheet(count):
        lines = [*rows(count, start=1000 * count), total_line(f"Sum{count}.", "1")]
        table = Table("", ["Name", "Value"], lines, notes=[f"Note{count}."])
        return Exhibit(f"Q{count}", "Invented", [Sheet("Invented", [table])])

    lengths = set()
    for count in range(88, 124, 4):  # from two pages to three
        pdf = invented(exhibits=[sheet(count)])
        page = pdf.with_(f"Sum{count}.")
        assert page == pdf.with_(f"Note{count}.") == pdf.with_(f"row{1001 * count - 1}.")
        lengths.add(page[0] - pdf.with_(f"row{1000 * count}.")[0])
    assert lengths == {1, 2}


def triangle(columns):
    headings = ["Year", *(f"Age{age}." for age in range(columns))]
    return Table("Wide", headings, [line("Stub", *["12,345,678"] * columns)])


@pytest.mark.parametrize(("columns", "landscape"), [(8, False), (14, True)])
def test_a_wide_table_is_turned_on_its_side(columns, landscape):
    box = invented(triangle(columns)).reader.pages[-1].mediabox
    assert (box.width > box.height) == landscape


def test_a_table_too_wide_for_any_page_is_cut_into_panels_that_each_name_their_lines():
    text = invented(triangle(40)).pages[-1]
    assert re.findall(r"Age(\d+)\.", text) == [str(age) for age in range(40)]
    assert text.count("Stub") == 3
    assert text.count("Wide, continued") == 2


@needs_poppler
def test_digits_align_on_the_point_and_in_a_total():
    lines = [line("a", "1.5"), line("b", "1.125"), line("c", "1%"), total_line("d", "1.250")]
    words = invented(Table("", ["Name", "Value"], lines)).words[-1]
    lefts = [left for text, left, *_ in words if text.startswith("1") and len(text) < 6]
    assert len(lefts) == 4
    assert max(lefts) - min(lefts) < 0.4


def test_small_sheets_share_a_page_and_a_table_stays_with_its_selection():
    def sheet(count, start):
        lines = [*rows(count, start=start), result_line(f"Selected{start}.", "1")]
        return Sheet("Invented", [Table("", ["Name", "Value"], lines)])

    pdf = invented(sheets=[sheet(9, 0), sheet(9, 100), sheet(42, 200)])
    first, second = pdf.pages[-2:]
    assert "Exhibit Q, sheets 1–2" in first
    assert "row200." in second and "Selected200." in second


def test_a_sheet_takes_smaller_type_to_fill_the_page_that_another_spilled_onto():
    def table(count, start=0):
        return Table("", ["Name", "Value"], rows(count, start=start))

    blocks = [[table(48)], [table(6)] * 8, [table(36, start=500)]]
    pdf = invented(sheets=[Sheet("Invented", each) for each in blocks])
    assert "Exhibit Q, sheets 2–3" in pdf.pages[-1]
    assert "row500." in pdf.pages[-1] and "row535." in pdf.pages[-1]


@needs_poppler
def test_awkward_text_is_neither_lost_nor_clipped():
    long, word = "Some words of a reason. " * 600 + "Finis", "long_name." * 40 + "x" * 300
    lines = [line(word, long, "1"), line("two\nlines", "tab\there \x00 漢字 \udc80", "2"), line()]
    table = Table(word[:150], [word[:150], "Reason", "Value"], lines, notes=[long + "Note", word])
    pdf = invented(table, Table("Empty", ["Name"], []), Paragraph(word), Bullets([word, long]))
    assert sum(page.count("Finis") for page in pdf.pages) == 3
    assert_nothing_is_clipped_or_overprinted(pdf)


@needs_poppler
@pytest.mark.parametrize("name", BUNDLED)
def test_the_pages_of_the_exhibits_are_full(name):
    pdf = of(name)
    first = next(page for title, page in pdf.bookmarks() if pdf.document.exhibits[0].title in title)
    shares = []
    for page, words in list(zip(pdf.reader.pages, pdf.words, strict=True))[first:-1]:
        end = float(page.mediabox.height) - 52
        shares.append((max(bottom for *_, bottom in words if bottom < end + 2) - 62) / (end - 62))
    assert min(shares) > 0.25 and sum(shares) / len(shares) > 0.75


def test_a_note_does_not_say_that_a_selection_replaces_what_nothing_indicates():
    assert "more claims: 1.10. " in " ".join(of("2008").pages)
    crisp = " ".join(of("trusts/crisp-2009").pages)
    assert "Selected. Incurred development factors. " in crisp and "place of 1.509" not in crisp
    assert "The recoverable reserves of those four years, from Appendix C." in crisp


def test_a_warning_s_files_and_ids_stay_out_of_what_is_filed(tmp_path):
    folder = copy_of("example-blended", tmp_path)
    entry = 'title = "No change"\nreason = "Invented"\nfigures."summary.total_change".value = 1'
    (folder / "selections.toml").write_text(f"[total]\n{entry}")
    line = '{ label = "Fraud fund", value = 1.01, source = "Invented", element = true }'
    (folder / "lines.toml").write_text(f'[fraud]\ntitle = "Fraud"\nlines.factor = {line}')
    document = lossrev.load(folder)._document
    text = " ".join(Pdf(document).pages)
    assert "The accompanying review has a warning on this figure." in text
    assert ".toml" not in text and "summary.total_change" not in text and "Invented. " in text
    assert "summary.total_change" in " ".join(Pdf(document, review).pages)


def test_a_long_title_and_a_caution_do_not_push_the_cover_onto_a_second_page():
    document = bundled("trusts/crisp-2009")._document
    pdf = Pdf(replace(document, title=f"{document.title} " * 2, exhibits=[]))
    assert document.notice in pdf.pages[0] and pdf.pages[1].startswith("Contents")
