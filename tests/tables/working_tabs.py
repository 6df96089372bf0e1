"""Invented triangles, written as people lay them out in working tabs. The layout follows a seed."""

import csv
import io
import random
from typing import NamedTuple

import xlsxwriter

TITLES = {
    "paid": ["Paid", "Paid losses ($000s)", "Cumulative Paid Loss & ALAE", "PAID TRIANGLE"],
    "incurred": ["Incurred", "Reported losses", "Case incurred losses", "Paid + case"],
}
CORNERS = ["Accident Year", "AY", "Year", "", "Fund year", "Years in which losses were incurred"]
ORIGINS = [lambda y: y, lambda y: y, lambda y: f"AY {y}", lambda y: f"1/1/{y}"]
LAGS = [lambda n: 12 * n, lambda n: 12 * n, lambda n: n, lambda n: f"{12 * n} months"]
VALUATIONS = [lambda y: y, lambda y: f"12/31/{y}"]
FOOTERS = [
    [["Notes:"], ["Net of recoveries"]],
    [["Source: claim system, run 1/15/2024"]],
    [["Notes"], [1, "Excludes one large claim"], [2, "Gross of reinsurance"]],
    [["Confidential"], ["Printed 01/15/2024", "", "", "Page 1 of 1"]],
]


class Tab(NamedTuple):
    content: bytes
    amounts: dict  # by measure, then by origin and age in months
    layout: list  # in words, for a failure's message


def working_tab(seed):
    return _Writer(random.Random(seed)).tab()


class _Writer:
    def __init__(self, chance):
        self.chance, self.layout = chance, []
        size, first = chance.randint(3, 12), chance.randint(1990, 2012)
        self.years, self.lags = range(first, first + size), range(1, size + 1)
        self.shape = self.one("shape", "wide", "wide", "wide", "calendar", "transposed", "long")
        self.origin, self.corner = chance.choice(ORIGINS), chance.choice(CORNERS)
        self.lag, self.valuation = chance.choice(LAGS), chance.choice(VALUATIONS)
        self.filler = self.one("filler", "", "", "", "XXX", "-")
        self.parting = self.one("parting", "", "", "", "page", "bands", "later ages")
        self.extras = {
            name: self.maybe(name, 0.25)
            for name in ("caption", "prior", "total", "links", "averages", "premium", "numbered")
        }

    def one(self, name, *choices):
        self.layout.append(f"{name}: {(choice := self.chance.choice(choices))}")
        return choice

    def maybe(self, name, chance=0.3):
        if has := self.chance.random() < chance:
            self.layout.append(name)
        return has

    def amounts(self, scale):
        amounts = {}
        for year in self.years:
            amount = self.chance.randint(scale, 2 * scale)
            for lag in self.lags[: self.years[-1] - year + 1]:
                amounts[year, 12 * lag] = amount
                amount += self.chance.randint(0, amount // lag)
        return amounts

    def tab(self):
        chance = self.chance
        scale = chance.choice([10, 1_000, 15_000, 2_000_000])
        is_csv = self.maybe("csv")
        place = self.one("second", "none", "below", "beside", "beside, lower", "sheet")
        place = "below" if place == "sheet" and is_csv else place
        measures = ["paid"] if place == "none" else chance.sample(list(TITLES), 2)
        amounts = {measure: self.amounts(scale) for measure in measures}
        blocks = [self.block(measure, amounts[measure]) for measure in measures]
        if place == "below":
            blocks = [blocks[0] + [[]] * chance.randint(1, 3) + blocks[1]]
        elif place.startswith("beside"):
            blocks = [_beside(blocks[0], [[]] * 2 * ("lower" in place) + blocks[1])]
        sheets = [self.page(rows) for rows in blocks]
        return Tab(_csv(sheets[0]) if is_csv else _workbook(sheets), amounts, self.layout)

    def page(self, rows):
        if self.maybe("scratch", 0.2):
            rows = [["", "", *self.chance.sample(range(10_000, 80_000), 3)], *rows]
        if self.maybe("titles"):
            rows = [["Invented Trust"], ["Valued as of", "12/31/2023"], [], *rows]
        if self.maybe("footer"):
            rows = [*rows, [], *self.chance.choice(FOOTERS)]
        return [["", *row] for row in rows] if self.maybe("margin") else rows

    def block(self, measure, amounts):
        title = [[self.chance.choice(TITLES[measure])], *[[]] * self.maybe("gap")]
        if self.shape == "long":
            return title + self.long(amounts)
        if self.shape == "transposed":
            header = [self.chance.choice(["Age", "Months", ""]), *map(self.origin, self.years)]
            rows = [
                [12 * lag, *(amounts.get((year, 12 * lag), self.filler) for year in self.years)]
                for lag in self.lags
            ]
            return [*title, header, *rows]
        return title + self.wide(title, amounts)

    def long(self, amounts):
        stacked, once = self.maybe("stacked"), self.maybe("written once")
        header = [["Accident", "Age in", "Loss"], ["Year", "Months", "Amount"]]
        header = header if stacked else [["Accident Year", "Age", "Amount"]]
        rows = list(header)
        for year in self.years:
            if self.parting == "bands":
                rows.append([f"Accident year {year}"])
            own = {age: amount for (origin, age), amount in amounts.items() if origin == year}
            rows += [["" if once and age > 12 else year, age, own[age]] for age in own]
            if self.parting == "page" and year == self.years[1]:
                rows += [["Page 1"], [], *header]
        return rows

    def wide(self, title, amounts):
        extras, is_calendar = self.extras, self.shape == "calendar"
        ages = map(self.valuation, self.years) if is_calendar else map(self.lag, self.lags)
        header, rows = [self.corner, *ages], []
        for nth, year in enumerate(self.years):
            lags = [lag - nth * is_calendar for lag in self.lags]
            cells = [amounts.get((year, 12 * lag), self.filler) for lag in lags]
            rows.append([self.origin(year), *cells])
        if extras["prior"]:
            label = self.chance.choice(["Prior", f"{self.years[0] - 1} & prior"])
            rows.insert(0, [label, *(5000 + 7 * lag for lag in self.lags)])
        count = len(rows)
        if extras["total"]:
            columns = list(zip(*rows, strict=True))[1:]
            rows.append(["Total", *(sum(n for n in c if isinstance(n, int)) for c in columns)])
        side = 1
        if extras["premium"]:
            header.insert(1, "Earned premium")
            rows = [[row[0], 90_000 + 13 * nth, *row[1:]] for nth, row in enumerate(rows)]
            side += 1
        if extras["numbered"]:
            header, rows = ["", *header], [[n, *row] for n, row in enumerate(rows, 1)]
            side += 1
        caption = [[*[""] * side, "Months of development"]] * extras["caption"]
        table = [*caption, header, *rows]
        if self.parting == "page":
            table = [*caption, header, *rows[:2], ["Page 1"], [], *title, header, *rows[2:]]
        elif self.parting == "bands":
            table = [*caption, header, ["Older years"], *rows[:2], [], ["Newer years"], *rows[2:]]
        elif self.parting == "later ages" and len(self.lags) > 5:
            cut = side + 3
            later = [row[:side] + row[cut:] for row in [header, *rows[:count]]]
            table = [*caption, *(row[:cut] for row in [header, *rows]), [], *later]
        return table + self.workings(side)

    def workings(self, side):
        def links(count):
            return [round(1 + self.chance.random() / lag, 3) for lag in self.lags[:count]]

        rows, count, left = [], len(self.lags) - 1, [""] * self.extras["numbered"]
        skip = [""] * (side - 1 - len(left))
        if self.extras["links"]:
            spans = self.maybe("spans", 0.6)
            ages = [f"{12 * n}-{12 * n + 12}" if spans else 12 * n for n in self.lags[:count]]
            rows += [[], *[["Age-to-age factors"]] * self.maybe("links titled", 0.8)]
            rows += [[*left, self.corner, *skip, *ages]]
            for nth, year in enumerate(self.years[:count]):
                rows.append([*left, self.origin(year), *skip, *links(count - nth)])
        if self.extras["averages"]:
            rows += [[]] * self.maybe("gap")
            rows += [[*left, name, *skip, *links(count)] for name in ("3-yr avg", "Selected")]
        return rows


def _beside(left, right):
    width, height = max(map(len, left)) + 1, max(len(left), len(right))
    left, right = (rows + [[]] * (height - len(rows)) for rows in (left, right))
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip(left, right, strict=True)]


def _csv(rows):
    text, width = io.StringIO(), max(map(len, rows))
    csv.writer(text).writerows([*row, *[""] * (width - len(row))] for row in rows)
    return text.getvalue().encode()


def _workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
    return content.getvalue()
