"""Invented claims, written in a random combination of the layouts that administrators use.

    python tests/lossruns/generated.py COUNT [FIRST_SEED]

reads that many, and prints each that is refused or misread and then the share of both.
"""

import csv
import io
import random
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import xlsxwriter

import lossrev
from lossrev.tables.large import delimited

WORDS = {
    "paid": ["Paid", "Pd", "Payments", "PAID"],
    "reserve": ["Reserve", "Reserves", "Outstanding", "O/S", "Rsv"],
    "incurred": ["Incurred", "Inc", "INCURRED"],
    "claim": ["Claim Number", "Clm Nbr", "Claim #", "Claim No.", "claim_id", "File Number"],
    "accident": ["Date of Injury", "Loss Date", "DOI", "Accident Date", "Inj Dt", "Date of Loss"],
    "year": ["Accident Year", "AY", "Loss Year"],
    "valued": ["Valuation Date", "As Of", "Eval Date"],
    "dated": ["Transaction Date", "Trans Date", "Posting Date"],
    "status": ["Status", "Claim Status", "Status Code"],
    "closed_on": ["Date Closed", "Close Date", "Closed Dt"],
    "line": ["Type", "Category", "Coverage", "Reserve Type"],
}
PARTS = [
    ["Indemnity", "Medical", "Expense"],
    ["Ind", "Med", "Exp"],
    ["Comp", "Medical", "ALAE"],
    ["Medical", "Indemnity", "Legal"],
]
OPEN = ["Open", "O", "Re-opened", "OPEN - LITIGATED", "Reopen", "Open (pending review)"]
CLOSED = ["Closed", "C", "Closed - No Pay", "Reclosed", "CWP", "Final"]
NO_DATES = ["", "00/00/0000", "0", "1/0/1900", "1900-01-01", "9999-12-31", "12/31/9999", "N/A"]
PLACES = ["Albany", "Buffalo Plant", "003 - Utica", "Total Care Home"]


@dataclass(frozen=True)
class Money:
    cents: int


@dataclass
class Claim:
    number: str
    accident: date
    place: str
    entries: list  # each a day, then the payments and the changes in reserve of the three parts

    def at(self, day):
        """The parts of each measure, to date."""
        so_far = [entry for entry in self.entries if entry[0] <= day]
        paid, reserve = ([sum(e[n][part] for e in so_far) for part in range(3)] for n in (1, 2))
        incurred = [p + r for p, r in zip(paid, reserve, strict=True)]
        return {"paid": paid, "reserve": reserve, "incurred": incurred}

    def closed_on(self, day):
        """A claim is closed while it has no reserve."""
        if not any(self.at(day)["reserve"]):
            return max(entry[0] for entry in self.entries if entry[0] <= day)
        return None


def invented_claims(dice):
    claims, prefix = [], dice.choice(["WC-", "", "2K"])
    for number in range(dice.randint(4, 40)):
        day = accident = date(2021, 1, 1) + timedelta(dice.randrange(1050 if number else 300))
        entries, reserve = [], [0, 0, 0]
        while len(entries) < 6 and (
            day := day + timedelta(dice.randint(1, 200 if entries else 30))
        ):
            if day.year > 2023:
                break
            paid = [dice.choice([0, dice.randrange(900_000)]) for _ in range(3)]
            closes = any(reserve) and dice.random() < 0.4
            new = [0 if closes else dice.randrange(1, 2_000_000) for _ in range(3)]
            entries.append((day, paid, [n - r for n, r in zip(new, reserve, strict=True)]))
            reserve = new
            if closes and dice.random() < 0.7:  # or else it reopens
                break
        claims.append(Claim(f"{prefix}{7001 + number}", accident, dice.choice(PLACES), entries))
    return claims


def true_cells(claims, valuations):
    """Paid, incurred, reported and closed, one claim at a time."""
    cells = defaultdict(Counter)
    for day in valuations:
        for claim in (claim for claim in claims if claim.entries[0][0] <= day):
            cells[claim.accident.year, 12 * (day.year - claim.accident.year + 1)].update(
                paid=sum(claim.at(day)["paid"]),
                incurred=sum(claim.at(day)["incurred"]),
                reported=1,
                closed=bool(claim.closed_on(day)),
            )
    return {key: tuple(cell.values()) for key, cell in cells.items()}


class Layout:
    """Rows are dicts by column until they are written. An amount's column is (measure, part)."""

    def __init__(self, seed):
        self.dice, self.chosen, self.keywords = random.Random(seed), {}, {}
        self.claims = invented_claims(self.dice)
        self.words = {name: self.dice.choice(each) for name, each in WORDS.items()}
        self.parts = self.dice.choice(PARTS)
        self.ledger = (
            self.pick("rows", "snapshots", "snapshots", "snapshots", "transactions") != "snapshots"
        )
        self.format = self.pick("format", "csv", "xlsx")
        self.valuations = [date(y, 12, 31) for y in range(2021, 2024)]
        self.columns = ["claim", self.pick("origin", *["accident"] * 5, "year")]
        self.columns += self.pick("closing", ["status"], ["closed_on"], ["status", "closed_on"], [])
        self.columns.insert(self.pick("name at", 0, 1, 1, 2), "Claimant")
        self.columns += self.pick("more", [], ["Location"], ["Class Code", "Weekly Wage"])
        self.no_date = self.pick("no date", *NO_DATES)
        (self._choose_ledger if self.ledger else self._choose_snapshots)()
        self.amounts = [column for column in self.columns if isinstance(column, tuple)]

    def pick(self, name, *choices):
        if name not in self.chosen:
            self.chosen[name] = self.dice.choice(choices)
        return self.chosen[name]

    def _choose_snapshots(self):
        self.valuations = self.valuations[-self.pick("valuations", 1, 1, 2, 3) :]
        self.valued = self.pick("valued", "column", "title", "title", "name", "flag")
        self.columns += ["valued"] * (self.valued == "column")
        self.measures = self.pick(
            "measures", ["paid", "incurred"], ["paid", "reserve"], [*WORDS][:3]
        )
        self.lines = self.pick("lines", "claim", "claim", "claim", "part", "part", "measure")
        if self.lines == "measure":
            self.columns += ["line", *(("", part) for part in (0, 1, 2, "total"))]
        elif self.lines == "part":
            self.columns += ["line", *((measure, None) for measure in self.measures)]
        else:
            parts = self.pick("parts", [None], ["total"], [0, 1, 2], [0, 1, 2, "total"])
            amounts = [(measure, part) for measure in self.measures for part in parts]
            self.by_part = len(parts) > 1 and self.pick("by part", False, True)
            self.columns += sorted(amounts, key=lambda c: str(c[1])) if self.by_part else amounts
            decoys = ["Paid This Period", "Prior Incurred", "Net Incurred", "Last Paid Date"]
            self.columns += self.pick("decoy", [], [], *([each] for each in decoys))

    def _choose_ledger(self):
        self.keywords["transactions"] = True
        self.valued = self.pick("valued", "title", "flag")
        self.lines = self.pick("ledger", "changes", "parts", "typed", "balance", "paid to date")
        self.columns.append("dated")
        if self.lines == "typed":
            self.columns += ["line", ("amount", None)]
        else:
            parts = [0, 1, 2] if self.lines == "parts" else [None]
            self.columns += [(measure, part) for measure in ("paid", "reserve") for part in parts]
        if self.lines == "balance":
            self.keywords["balance"] = self.words["reserve"]
        if self.lines == "paid to date":
            self.words["paid"] = "Paid to Date"

    def _of_claim(self, claim, day):
        closed = claim.closed_on(day)
        return {
            "claim": claim.number, "accident": claim.accident, "year": claim.accident.year,
            "valued": day, "dated": day, "status": self.dice.choice(CLOSED if closed else OPEN),
            "closed_on": closed or self.no_date, "Claimant": "Doe, J", "Location": claim.place,
            "Class Code": 8810, "Weekly Wage": Money(81250), "Paid This Period": Money(1000),
            "Prior Incurred": Money(2500), "Net Incurred": Money(100), "Last Paid Date": day,
        }  # fmt: skip

    def _money(self, values, measure="", part=None):
        """Each column of amounts, on a line that may be of one measure or one part."""
        found = {}
        for column in self.amounts:
            of, at = values[column[0] or measure], part if column[1] is None else column[1]
            found[column] = Money(of[at] if isinstance(at, int) else sum(of))
        return found

    def _lines(self, values):
        """Of one claim, or of a total."""
        if self.lines == "claim":
            return [self._money(values)]
        if self.lines == "measure":
            return [{"line": self.words[m], **self._money(values, m)} for m in self.measures]
        lines = [{"line": self.parts[at], **self._money(values, part=at)} for at in range(3)]
        total = {"line": "Total", **self._money(values)}
        return {
            "none": lines,
            "last": [*lines, total],
            "first": [total, *lines],
            "on the claim": [self._money(values), *lines],
            "bare claim": [{}, *lines, total],
        }[
            self.pick(
                "total line", "none", "none", "last", "last", "first", "on the claim", "bare claim"
            )
        ]

    def _snapshot(self, claim, day):
        own = self._of_claim(claim, day)
        first, *others = self._lines(claim.at(day))
        kept = self.pick("repeated", [], [], ["claim"], list(own)) if others else []
        rows = [own | first, *({name: own[name] for name in kept} | line for line in others)]
        return rows + [{1: "Strained back lifting a box"}] * self.pick("description", 0, 0, 0, 1)

    def _transactions(self, claim):
        rows = []
        for day, paid, change in claim.entries:
            own, values = self._of_claim(claim, day), {"paid": paid, "reserve": change}
            if self.lines == "typed":
                rows += (
                    own | {"line": f"{self.parts[at]} {word}", ("amount", None): Money(of[at])}
                    for word, of in (("Payment", paid), ("Reserve", change))
                    for at in range(3)
                )
                continue
            to_date = {"balance": "reserve", "paid to date": "paid"}.get(self.lines)
            rows.append(own | self._money(values | {to_date: claim.at(day).get(to_date)}))
        if self.pick("newest first", False, False, True):
            rows.reverse()
        for row in rows[1:] if self.pick("claim once", False, False, True) else ():
            del row["claim"], row["accident"], row["year"], row["Claimant"]
        return rows

    def _total(self, label, claims, day):
        if self.ledger:
            rows = [row for claim in claims for row in self._transactions(claim)]
            return [{0: label} | {c: Money(sum(r[c].cents for r in rows)) for c in self.amounts}]
        values = {
            measure: [sum(claim.at(day)[measure][at] for claim in claims) for at in range(3)]
            for measure in ("paid", "reserve", "incurred")
        }
        if self.lines == "part" and not (label and self.pick("totals by part", False, True)):
            return [{0: label} | self._money(values)]
        first, *others = self._lines(values)
        return [{0: label} | first, *others]

    def body(self, claims, day):
        by = self.pick("bands", None, None, "Policy Year", "Location")
        groups, rows = defaultdict(list), []
        for claim in (claim for claim in claims if claim.entries[0][0] <= day):
            groups[by and (claim.place if by == "Location" else claim.accident.year)].append(claim)
        for name, some in groups.items():
            bands = [{0: f"{by}:", 1: name}, {0: f"{by}: {name}"}, {0: name}, {}]
            rows += [bands[self.pick("band", 0, 1, 2, 3)]] if by else []
            for claim in some:
                rows += self._transactions(claim) if self.ledger else self._snapshot(claim, day)
            labels = ["Subtotal", "{} Total", "Totals for {}:", "Total", "{}", "", None]
            if by and (label := self.pick("subtotal", *labels)) is not None:
                rows += [*self._total(label.format(name), some, day), {}]
        listed = [claim for some in groups.values() for claim in some]
        if label := self.pick("total", None, "Grand Total", "Report Totals:", "TOTAL"):
            rows += self._total(label, listed, day)
        footers = [
            [],
            [{0: "Number of claims:", 1: len(listed)}],
            [{0: "Claim count", self.amounts[0]: len(listed)}],
            [{0: "Average", **dict.fromkeys(self.amounts, Money(123456))}],
            [{}, {0: "Confidential"}, {0: "Printed 01/15/2024", self.amounts[-1]: "Page 9 of 9"}],
            [{0: "* Amounts exclude IBNR"}, {0: "Run date:", 1: date(2024, 1, 15)}],
        ]
        rows += footers[self.pick("footer", *range(len(footers)))]
        return [[row.get(at, row.get(c, "")) for at, c in enumerate(self.columns)] for row in rows]

    def _heading(self, column):
        """Its two rows, as over a group of columns and under it."""
        if not isinstance(column, tuple):
            return "", self.words.get(column, column)
        measure, part = column
        words = (
            self.words.get(measure, measure.title()),
            "" if part is None else "Total" if part == "total" else self.parts[part],
        )
        words = words[::-1] if getattr(self, "by_part", False) else words
        return words if all(words) else ("", "".join(words))

    def header(self):
        pairs = [self._heading(column) for column in self.columns]
        style = self.pick("header", "one", "one", "stacked", "merged", "centred", "tall", "three")
        if style in ("one", "stacked"):
            turn = self.pick("word order", 1, -1)
            headings = [" ".join(pair[::turn]).strip() for pair in pairs]
            rows = [[h.rpartition(" ")[at] for h in headings] for at in (0, 2)]
            return [headings] if style == "one" else rows
        upper, lower = map(list, zip(*pairs, strict=True))
        starts = [at for at, word in enumerate(upper) if word and upper.index(word) == at]
        shift = style == "centred" and all(upper.count(upper[at]) > 2 for at in starts)
        top = [upper[at] if at - shift in starts else "" for at in range(len(upper))]
        if style == "tall":  # a heading of one row is merged down from the top
            top = [t if u else own for t, u, own in zip(top, upper, lower, strict=True)]
            lower = [own if u else "" for u, own in zip(upper, lower, strict=True)]
        captions = [""] * len(top)
        captions[0], captions[self.columns.index(self.amounts[0])] = "Claim Details", "Financials"
        return [*[captions] * (style == "three"), top, lower]

    def page(self, claims, day):
        valued = [
            [f"Valued as of {day:%m/%d/%Y}"],
            ["Valuation Date:", day],
            [f"Loss run as of {day:%B %d, %Y}"],
            ["Run Date: 01/22/2024", "", f"Evaluated {day:%d-%b-%y}"],
        ][self.pick("title", 0, 1, 2, 3)]
        titles = [["Invented Claims Services"], ["Client: Invented Trust", "", "Printed 1/15/2024"]]
        titles = titles * self.pick("titles", 0, 1) + [valued, []] * (self.valued == "title")
        top, body = [*titles, *self.header()], self.body(claims, day)
        length = self.pick("page length", 1000, 1000, 7, 25)
        again = top if self.pick("titles again", False, True) else self.header()
        rows = list(top)
        for start in range(0, len(body), length):
            rows += [[f"Page {start // length}"], *again] * bool(start) + body[
                start : start + length
            ]
        return rows

    def write(self, folder):
        """The files. Several valuations are in files, in tabs, or one below another."""
        days = self.valuations[-1:] if self.ledger else self.valuations
        spelt = self.pick(
            "name", "%Y-%m-%d", "%m-%d-%Y", "%m%d%Y", "%b %d %Y", "%d%b%y", "%m.%d.%y"
        )
        names = [
            f"{day:{spelt}}" if self.valued == "name" else "abc"[n] for n, day in enumerate(days)
        ]
        pages = {name: self.page(self.claims, day) for name, day in zip(names, days, strict=True)}
        if self.valued == "flag":
            self.keywords["valued"] = days
        if self.valued in ("column", "title") and self.pick("one below another", False, True):
            pages = {"all": [row for page in pages.values() for row in page]}
        if self.format == "csv":
            return [
                self._csv(folder / f"Loss run {name}.csv", rows) for name, rows in pages.items()
            ]
        if self.pick("tabs", False, True):
            self.keywords["sheet"] = "*"
            return [_workbook(folder / "runs.xlsx", {"Cover": [["Invented Trust"]]} | pages)]
        return [_workbook(folder / f"LossRun_{n}.xlsx", {"Run": rows}) for n, rows in pages.items()]

    def _csv(self, path, rows):
        days = self.pick("dates", "%m/%d/%Y", "%Y-%m-%d", "%d-%b-%y")
        money = self.pick("money", "{:.2f}", "{:.2f}", "${:,.2f}")

        def typed(cell):
            if isinstance(cell, Money):
                return money.format(cell.cents / 100)
            return f"{cell:{days}}" if isinstance(cell, date) else cell

        text = io.StringIO()
        width = len(self.columns) * self.pick("padded", 0, 1)
        csv.writer(text).writerows([*map(typed, row), *[""] * (width - len(row))] for row in rows)
        path.write_bytes(text.getvalue().encode())
        return path


def _workbook(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(
                    line, 0, [c.cents / 100 if isinstance(c, Money) else c for c in row]
                )
    return path


def outcome(seed, folder):
    """The layout, its true cells, and the cells that are read or the refusal."""
    layout = Layout(seed)
    files = layout.write(folder)
    truth = true_cells(layout.claims, layout.valuations)
    piece = layout.pick("bytes at a time", 1500, 100_000)  # so that a claim lies in two batches
    try:
        with patch.multiple(delimited, FIRST_PIECE=piece, PIECE=piece):
            frame = lossrev.triangle(files, **layout.keywords).to_frame()
    except lossrev.InputError as error:
        return layout, truth, str(error)
    rows = frame.select(
        "origin", "age", "paid", "incurred", "reported_count", "closed_count"
    ).rows()
    cells = {row[:2]: (round(row[2] * 100), round((row[3] or 0) * 100), *row[4:]) for row in rows}
    return layout, truth, {key: cell for key, cell in cells.items() if any(cell)}


if __name__ == "__main__":
    count, start = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    found = Counter()
    for seed in range(start, start + count):
        with TemporaryDirectory() as folder:
            layout, truth, read = outcome(seed, Path(folder))
        if read != truth:
            found["refused" if isinstance(read, str) else "misread"] += 1
            print(seed, read.splitlines()[0] if isinstance(read, str) else "MISREAD", layout.chosen)
    print(f"Of {count}: {found['refused']} refused, {found['misread']} misread")
