"""Headers of several rows, in which the known headings are those of a loss run."""

from functools import partial

import pytest

from lossrev.lossruns.columns import is_heading
from lossrev.lossruns.rules import Rules
from lossrev.tables.stacked import find_top

DATA = "A,2023-03-15,1,2"


@pytest.mark.parametrize(
    ("rows", "span", "headings"),
    [
        ("Acme|Loss run|Claim,DOL,Paid,Incurred", (2, 2), "Claim,DOL,Paid,Incurred"),
        ("Claim,Date of,Total,|No,Loss,Paid,Status", (0, 1),
         "Claim No,Date of Loss,Total Paid,Status"),
        ("Claim|Number,DOL,Paid", (0, 1), "Claim Number,DOL,Paid"),
        (",Date,|Claim,of,Total|No,Loss,Paid", (0, 2), "Claim No,Date of Loss,Total Paid"),
        ("Claim,Paid to,|No,Date,O/S", (0, 1), "Claim No,Paid to Date,O/S"),
        ("As of,2023-12-31|File,Date of|Number,Injury", (1, 2), "File Number,Date of Injury"),
        ("Claim,DOL,Paid|(1),(2),(3)", (0, 1), "Claim,DOL,Paid"),
        ("Claim,DOL,Paid|Location,Albany", (0, 0), "Claim,DOL,Paid"),
        ("Details,,Financials,|Claim,DOL,Paid,Incurred", (1, 1), "Claim,DOL,Paid,Incurred"),
        ("Acme,,Our Lady of Mercy Medical Center|Claim,DOL,Paid", (1, 1), "Claim,DOL,Paid"),
        # Merged across, merged down, and typed over the middle.
        (",,Paid,,|Claim,DOL,Ind,Med,Recoveries", (0, 1), "Claim,DOL,Paid Ind,Paid Med,Recoveries"),
        ("Claim,DOL,Paid,|,,Ind,Med", (0, 1), "Claim,DOL,Paid Ind,Paid Med"),
        (",,Paid,,,Rsv,|Claim,Ind,Med,Exp,Ind,Med,Exp", (0, 1),
         "Claim,Paid Ind,Paid Med,Paid Exp,Rsv Ind,Rsv Med,Rsv Exp"),
        # A word above or below that makes Paid less than all that is paid.
        (",,Medical,|Claim,DOL,Paid,Total Incurred", (0, 1),
         "Claim,DOL,Medical Paid,Total Incurred"),
        (",,Death,Medical|Claim,DOL,Paid,Paid", (0, 1), "Claim,DOL,Death Paid,Medical Paid"),
        (",,YTD|Claim,DOL,Paid", (0, 1), "Claim,DOL,YTD Paid"),
        ("Claim,DOL,Paid|,,Prior year", (0, 1), "Claim,DOL,Paid Prior year"),
    ],
)  # fmt: skip
def test_the_header(rows, span, headings):
    table = [row.split(",") for row in (*rows.split("|"), DATA)]
    top = find_top(table, partial(is_heading, Rules()))
    assert top == (*span, headings.split(","))
