"""One invented loss run in the forms that people save, and with the faults that they make.

`tables/test_two_ways.py` reads each file as a small table and as a large one. Add a file here for
each new reading rule.
"""

import gzip
import io
from datetime import date

import xlsxwriter

CLEAN = """claim,accident_date,valuation_date,paid,incurred
A,2020-03-01,2020-12-31,1234.50,5000
B,2020-08-15,2020-12-31,0.25,50
A,2020-03-01,2021-12-31,4000,9000
B,2020-08-15,2021-12-31,-1060,60
C,2021-02-01,2021-12-31,7.10,30
"""
HEADER, *ROWS = (line.split(",") for line in CLEAN.splitlines())
TYPED = [
    (claim, date.fromisoformat(accident), date.fromisoformat(valued), float(paid), float(incurred))
    for claim, accident, valued, paid, incurred in ROWS
]


def in_a_workbook(*rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "m/d/yy"}) as book:
        book.add_worksheet("Cover").write(0, 0, "Paid")
        sheet = book.add_worksheet("Claims")
        for line, row in enumerate(rows):
            sheet.write_row(line, 1, row)
    return content.getvalue()


def changed(*pairs, text=CLEAN):
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


def dated(spell):
    days = {day for row in TYPED for day in row[1:3]}
    return changed(*((str(day), spell(day)) for day in days))


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows-1252": changed(("C,", "Ç,")).encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip of utf-16": gzip.compress(CLEAN.encode("utf-16")),
    "crlf": changed(("\n", "\r\n")),
    "cr": changed(("\n", "\r")),
    "no last line end": CLEAN.strip(),
    "semicolons": changed((",", ";")),
    "decimal commas": changed((",", ";"), (".", ","), ("1234", "1.234")),
    "titles and empty rows": "Loss run\nAll claims,,\n\n" + changed(("\nB", "\n,,,,\n\nB")),
    "total": CLEAN + 'Total,,,"4,181.85",14140\n',
    "total with no label": CLEAN + ",,,4181.85,\n",
    "total on top": changed(("incurred\n", "incurred\nTotal,,,4181.85,14140\n")),
    "subtotals": changed((",50\n", ",50\n2020 total,,,1234.75,5050\n"))
    + ",Subtotal,,2947.10,9090\nGrand total,,,4181.85,14140\n",
    "a claim named total": changed(("C,", "TOTAL-7,")),
    "footer": CLEAN + "\nPrinted from the claim system\n",
    "header again": changed(("\nC,", f"\n{','.join(HEADER)}\nC,")),
    "reordered": "".join(f"{','.join(reversed(row))},x\n" for row in [HEADER, *ROWS]),
    "usual headings": changed(("claim,accident_date", "Claim No., DATE OF LOSS ")),
    "stray spaces": changed((",", " , ")),
    "claim in another case": changed(("A,2020-03-01,2021", "a,2020-03-01,2021")),
    "dressed numbers": changed(("1234.50", '"$1,234.50"'), ("-1060", '"(1,060)"'), ("0.25", ".25")),
    "float noise": changed(("7.10", "7.1000000000000005")),
    "month first": dated(lambda day: f"{day.month}/{day.day}/{day.year}"),
    "day first": dated(lambda day: f"{day:%d.%m.%Y}"),
    "month names": dated(lambda day: f"{day:%d-%b-%y}"),
    "times": dated(lambda day: f"{day} 14:30:00"),
    "sas times": dated(lambda day: f"{day:%d%b%Y}:00:00:00".upper()),
    "oracle times": dated(lambda day: f"{day:%d-%b-%y} 12.00.00.000000 AM"),
    "short headings": changed(("accident_date,valuation_date,paid", "DOI,As Of,Paid Loss")),
    "total with a count": CLEAN + "5 claims,,,4181.85,14140\n",
    "excel day numbers": dated(lambda day: str((day - date(1899, 12, 30)).days)),
    "line break in a cell": changed(("incurred\n", "incurred,note\n"), (",60\n", ',60,"a\nb"\n')),
    "space before a quote": changed(("A,2020-03-01,2021", ' "A",2020-03-01,2021')),
    "inch mark in a cell": changed(("incurred\n", "incurred,note\n"), (",60\n", ',60,a 3" nail\n')),
    "pipes": changed((",", "|")),
    "excel's sep line": "sep=;\n" + changed((",", ";")),
    "two files joined": changed(("\nC,", "\n\ufeffC,")),
    "zero-width space in utf-16": changed(("7.10", "7.10\u200b")).encode("utf-16"),
    "ctrl-z": CLEAN + "\x1a",
    "quoted for excel": changed(("4000", '="4000"'), ("7.10", "'7.10"), ("C,", '="C",')),
    "quoted dates": dated(lambda day: f'="{day:%d/%m/%Y} 0:00"'),
    "quoted decimal commas": changed((",", ";"), ("1234.50", '="1.234,50"'), ("0.25", '="0,25"'),
                                     ("7.10", '="7,10"'), ("4000", '="4.000"')),
    "trailing minus": changed(("-1060", "1060-")),
    "thousands by spaces": changed(("1234.50", "1\xa0234.50"), ("4000", "4'000")),
    "exponent": changed(("4000", "4e3")),
    "times with a zone": dated(lambda day: f"{day:%m/%d/%Y} 2:30 PM EST"),
    "total as sum": CLEAN + "Sum:,,,4181.85,14140\n",
    "total as all years": CLEAN + "All years,,,4181.85,14140\n",
    "total as sub-total": CLEAN + "Sub-total,,,4181.85,14140\n",
    "total in whole dollars": CLEAN + "Total,,,4182,14140\n",
    "end of report": CLEAN + "End of report\n",
    "footer of two cells": CLEAN + "Printed 1/2/2022,,,,Page 1 of 1\n",
    "footer under the date": CLEAN + "Printed 1/2/2024,Page 1\n",
    "footer with its own date": CLEAN + "Printed,1/2/2024,,,\n",
    "workbook": in_a_workbook(["Loss run"], [], HEADER, *TYPED, ["Total", None, None, 4181.85]),
}  # fmt: skip
REMARKS = (*(form for form in FORMS if "footer" in form), "end of report", "total in whole dollars")

# Each with the cause that a loss run gives.
DOUBTS = {
    "empty amount": (changed(("7.10", "")), "line 6, paid: the cell has no amount"),
    "dash": (changed(("7.10", "-")), "--dashes zero"),
    "error cell": (changed(("7.10", "#REF!")), "line 6, paid: the cell holds Excel's error"),
    "not a number": (changed(("7.10", "inf")), "line 6, paid: expected a number, found 'inf'"),
    "percentage": (changed(("7.10", "7%")), "line 6, paid: expected an amount"),
    "too large": (changed(("7.10", "1" + "0" * 15)), "too large for one claim"),
    "bare comma": (changed(("4000", "4,000")), "line 4: 6 cells under 5 headings"),
    "short row": (changed((",7.10,30", ",7.10")), "line 6, incurred: the cell has no amount"),
    "wrong total": (CLEAN + "Total,,,4181.86,14140\n", "line 7, paid: the total is 4,181.86, but"),
    "open quote": (changed(("C,", '"C,')), "line 6: a quotation mark is never closed"),
    "ditto marks": (
        changed(("incurred", "incurred,note"), (",50\n", ',50,"\n'), (",60\n", ',60,"\n')),
        "line 3: a quotation mark here takes the next rows",
    ),
    "day or month": (f"{','.join(HEADER)}\nA,3/1/2020,1/1/2021,1,1\n", "--date-order"),
    "point or comma": (f"{';'.join(HEADER)}\nA;2020-03-01;2020-12-31;1.500;2", "--decimal-mark"),
    "no column": (changed(("incurred", "incured")), "the other headings are 'incured'"),
    "heading twice": (changed(("incurred", "incurred,Paid")), "'paid' appears twice"),
    "header only": (",".join(HEADER), "no claims under the header"),
    "empty": ("", "the file is empty"),
    "line after a break": (
        changed(("7.10", "x"), text=FORMS["line break in a cell"]),
        "line 7, paid: expected a number",
    ),
    "not parquet": (b"PAR1 and no more", "not readable as Parquet"),
    "not a workbook": (b"PK\x03\x04 and no more", "damaged"),
    "mixed marks": (changed(("7.10", '"7,10"')), "'7,10'"),
    "mixed dates": (
        changed(("2020-08-15", "15/8/2020"), ("2021-12-31", "12/31/2021")),
        "has the day first, but '12/31/2021'",
    ),
    "no such day": (
        changed(("2021-02-01", "2021-02-30")),
        "line 6, accident_date: expected a date",
    ),
    "lost digits": (changed(("4000", "1.23E+06")), "'1.23E+06' has lost digits"),
    "lost digits, with no plus": (changed(("7.10", "1.23E6")), "'1.23E6' has lost digits"),
    "signed nan": (changed(("7.10", "-nan")), "expected a number, found '-nan'"),
    "last cell too many": (changed(("7.10,30\n", "7,100,30")), "line 6: 6 cells under 5 headings"),
    "quoted point or comma": (
        f'{";".join(HEADER)}\nA;2020-03-01;2020-12-31;="1.500";2',
        "--decimal-mark",
    ),
    "column too narrow": (changed(("C,", "####,")), "line 6, claim: Excel has spoilt"),
    "total far off": (CLEAN + "Total,,,4281.85,14140\n", "line 7, paid: the total is 4"),
    "old workbook": (b"\xd0\xcf\x11\xe0", "damaged"),
}
