"""The reading rules run in Python and in polars. Both must make the same of every file."""

from datetime import date
from decimal import Decimal

import pytest
from corpus import CLEAN, DOUBTS, FORMS, HEADER, ROWS, changed

from lossrev.figures import InputError
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.reading import read_runs
from lossrev.lossruns.rules import Rules
from lossrev.tables import DATE, NUMBER, TEXT, Layout, Reading
from lossrev.tables.reader import read_table

pytestmark = pytest.mark.usefixtures("pieces")

TRUE_ROWS = [(*map(date.fromisoformat, row[1:3]), *map(Decimal, row[3:])) for row in ROWS]

ALSO_HEADED = {
    "claim": ["claim no"],
    "accident_date": ["date of loss", "doi"],
    "valuation_date": ["as of"],
    "paid": ["paid loss"],
}


def small(path, reading):
    keys = {"claim": TEXT, "valuation_date": DATE}
    columns = {"accident_date": DATE, "paid": NUMBER, "incurred": NUMBER}
    table = read_table(path, Layout("run", keys, columns, also_headed=ALSO_HEADED), reading)
    rows = [(*(r[c].day for c in HEADER[1:3]), *(r[c].value for c in HEADER[3:])) for r in table]
    table.needed().problems.raise_any()
    return rows


def large(path, reading):
    problems = ClaimProblems()
    rows = read_runs([path], Rules(reading=reading), problems, lambda line: None)
    return [(*row[:2], *(Decimal(c) / 100 for c in row[2:])) for row in rows[HEADER[1:]].rows()]


@pytest.fixture
def read(tmp_path):
    """What each way makes of a file: its rows, or its refusal."""

    def one_way(way, content, settings):
        path = tmp_path / "run.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            return way(path, Reading(**settings))
        except InputError as error:
            return str(error)

    return lambda content, **settings: [one_way(way, content, settings) for way in (small, large)]


def with_last_paid(amount):
    return [*TRUE_ROWS[:-1], (*TRUE_ROWS[-1][:2], Decimal(amount), 30)]


NOTED = changed(("incurred\n", "incurred,note\n"))

# Where the two differ on purpose: the file, a small table's answer and a large one's. Text stands
# for a refusal that holds it.
DIFFERENCES = {
    # A claim's amount is dollars and cents, where a table's number may be anything.
    "float noise": (FORMS["float noise"], with_last_paid("7.1000000000000005"), TRUE_ROWS),
    "percentage": (changed(("7.10", "7%")), with_last_paid("0.07"), "expected an amount"),
    "too large": (changed(("7.10", "1e15")), with_last_paid("1e15"), "too large for one claim"),
    # A table's rows may each have been rounded, but cents are exact.
    "wrong total": (CLEAN + "Total,,,4181.86,14140\n", TRUE_ROWS, "off by 0.01"),
    # SUM may be a claim's number. In a small table a date beside it may be that of a subtotal.
    "dated sum": (changed(("C,", "SUM,")), "the total is 7.10", TRUE_ROWS),
    # Paged reports have remarks among their claims. In a small table it may be a row cut short.
    "remark among the rows": (changed(("\nC,", "\nWest\nC,")), "a value is needed", TRUE_ROWS),
    # A loss run's free text is not read, so it need not be well encoded.
    "stray byte": (
        changed((",50\n", ",50,ééé?\n"), text=NOTED).encode().replace(b"?", b"\xff"),
        "not text in utf-8",
        TRUE_ROWS,
    ),
    # A comma in that text can move amounts too, so any longer row of a loss run is suspect.
    "longer row": (changed((",60\n", ",60,\n")), TRUE_ROWS, "6 cells under 5 headings"),
}
# Both refuse these, but a small table in other words.
OTHER_WORDS = {
    "empty amount": "line 6, paid: a value is needed",
    "short row": "line 6, incurred: a value is needed",
    "column too narrow": "line 6, claim: the cell holds Excel's error",
    "header only": "no rows",
}


@pytest.mark.parametrize("form", [name for name in FORMS if name not in DIFFERENCES])
def test_both_read_each_form_as_the_clean_file(read, form):
    assert read(FORMS[form]) == [TRUE_ROWS, TRUE_ROWS]


@pytest.mark.parametrize("doubt", [name for name in DOUBTS if name not in DIFFERENCES])
def test_both_refuse_each_doubt_for_one_cause(read, doubt):
    content, cause = DOUBTS[doubt]
    of_small, of_large = read(content)
    assert OTHER_WORDS.get(doubt, cause) in of_small
    assert cause in of_large


@pytest.mark.parametrize("name", DIFFERENCES)
def test_each_difference_is_as_named(read, name):
    content, *expected = DIFFERENCES[name]
    for answer, wanted in zip(read(content), expected, strict=True):
        assert wanted in answer if isinstance(wanted, str) else answer == wanted


@pytest.mark.parametrize(
    ("content", "settings", "paid"),
    [
        (changed(("7.10", "-")), {"dashes": "zero"}, 0),
        (changed(("7.10", "$ -")), {}, 0),
        (DOUBTS["total far off"][0], {"totals": "skip"}, "7.10"),
        (DOUBTS["no column"][0], {"columns": {"incurred": "incured"}}, "7.10"),
        (changed(("C,", "Ł,")).encode("cp1250"), {"encoding": "cp1250"}, "7.10"),
        (FORMS["workbook"], {"sheet": "claims", "decimal_mark": "comma"}, "7.10"),
    ],
    ids=["dash", "accounting zero", "totals", "columns", "encoding", "sheet and mark"],
)
def test_a_setting_means_the_same_to_both(read, content, settings, paid):
    assert read(content, **settings) == [with_last_paid(paid)] * 2


def test_an_exports_empty_quotes_are_an_empty_cell(read):
    assert read(changed(("7.10", '=""'))) == read(changed(("7.10", "")))


def test_a_dated_claim_with_no_amounts_is_no_footer(read):
    content = changed(("C,", "Page 7,"), ("7.10,30", ","))
    assert read(content, blank_as_zero=True)[1] == [*TRUE_ROWS[:-1], (*TRUE_ROWS[-1][:2], 0, 0)]
