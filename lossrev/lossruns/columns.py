"""The columns of a loss run, and the headings that they go by."""

from collections.abc import Sequence
from dataclasses import dataclass

from lossrev.figures import Problems, Source, unknown
from lossrev.lossruns.rules import Rules
from lossrev.tables.headers import HeaderRow
from lossrev.tables.large.places import Places
from lossrev.tables.spellings import brief, heading_key

# A column's own name is tried first, then these in order.
_ALSO_HEADED = {
    "claim": ("claim number", "claim no", "claim id"),
    "accident_date": ("date of accident", "date of loss", "loss date", "date of injury",
                      "injury date", "doi", "dol"),
    "valuation_date": ("evaluation date", "as of date", "as of", "valuation"),
    "transaction_date": ("payment date", "valuation date"),
    "report_date": ("date reported", "reported date"),
    "close_date": ("date closed", "closed date"),
    "status": ("claim status",),
    "paid": ("total paid", "paid loss"),
    "incurred": ("total incurred", "incurred loss"),
    "case_reserve": ("reserve", "outstanding", "total reserve", "total outstanding"),
    "recoveries": ("recovery", "total recoveries"),
}  # fmt: skip
_DATES = ("accident_date", "valuation_date", "transaction_date", "report_date", "close_date")
_OPTIONAL_DATES = ("report_date", "close_date")
MONEY = ("paid", "incurred", "case_reserve", "recoveries")
_MAY_HAVE_PARTS = ("claim", *MONEY)


@dataclass(frozen=True)
class Columns:
    """Places in the header: of each column's parts, and of each heading that excludes claims."""

    header: Sequence[str]
    places: dict[str, list[int]]
    codes: dict[int, Sequence[str]]

    def of(self, names: Sequence[str]) -> list[int]:
        return list(dict.fromkeys(at for name in names for at in self.places.get(name, ())))

    @property
    def used(self) -> list[int]:
        return sorted({*self.of(list(self.places)), *self.codes})

    def for_reader(self) -> Places:
        return Places(
            key=self.of(["claim"]),
            dated_by=self.places["accident_date"][0],
            dates={name: self.places[name][0] for name in _DATES if name in self.places},
            optional_dates=_OPTIONAL_DATES,
            subtotals_by="valuation_date",
            amounts=self.of(MONEY),
            used=self.used,
        )

    def valuation_as_transaction(self, rules: Rules) -> str:
        """The heading, if transactions are dated by one that a snapshot has, unasked."""
        heading = self.header[self.places["transaction_date"][0]]
        asked = {"transaction_date", "valuation_date"} & rules.reading.columns.keys()
        return heading if heading_key(heading) == "valuationdate" and not asked else ""

    def described(self, rules: Rules) -> list[str]:
        """What a reader could not tell from the headings or the command."""
        guessed = [
            f"'{self.header[at]}' as {name}"
            for name, (at, *_) in self.places.items()
            if heading_key(self.header[at]) != heading_key(name)
            and name not in rules.reading.columns
        ]
        unread = [f"'{brief(h)}'" for at, h in enumerate(self.header) if h and at not in self.used]
        notes = {"read ": guessed, "columns not read: ": unread}
        return [start + ", ".join(each) for start, each in notes.items() if each]


def heading_keys(rules: Rules) -> set[str]:
    """Every heading that could be one of ours, by which the header row is found."""
    usual = [heading for name, others in _ALSO_HEADED.items() for heading in (name, *others)]
    mapped = [part for text in rules.reading.columns.values() for part in (text, *text.split("+"))]
    return {heading_key(heading) for heading in (*usual, *mapped)} - {""}


def is_loss_run(rules: Rules, header: Sequence[str]) -> bool:
    return len(heading_keys(rules) & set(map(heading_key, header))) >= 3


def find_columns(header: Sequence[str], source: Source, rules: Rules) -> Columns:
    problems = Problems()
    row = HeaderRow(header, rules.reading)

    def has(heading: str) -> bool:
        return row.place(heading) is not None

    def place(heading: str) -> int:
        if (at := row.place(heading)) is None:
            problems.add(source, unknown("heading", heading, filter(None, header)))
        elif row.is_doubled(at):
            problems.add(source, f"the heading '{heading}' appears twice")
        return at or 0

    places = {}
    for name, heading in rules.reading.columns.items():
        if name not in _ALSO_HEADED:
            problems.add(Source("--column"), unknown("column", name, _ALSO_HEADED))
        whole = has(heading) or name not in _MAY_HAVE_PARTS
        places[name] = [
            place(part.strip()) for part in ([heading] if whole else heading.split("+"))
        ]
    if rules.transactions and "valuation_date" in places:
        places.setdefault("transaction_date", places["valuation_date"])
    for name, others in _ALSO_HEADED.items():
        if name not in places and (found := next(filter(has, (name, *others)), None)):
            places[name] = [place(found)]
    codes = {place(heading): each for heading, each in rules.excluded.items()}

    if "case_reserve" in rules.reading.columns and "incurred" not in rules.reading.columns:
        places.pop("incurred", None)
    if "incurred" in places:
        places.pop("case_reserve", None)
    taken = {at for each in places.values() for at in each}
    others_text = ", ".join(f"'{brief(h)}'" for at, h in enumerate(header) if h and at not in taken)
    for name in _missing(places, rules):
        advice = rules.reading.advice("columns", f"{name}=HEADING")
        if "transaction_date" in places and "valuation_date" not in places and name == "incurred":
            advice += ", or --transactions if each row is a payment"
        listed = f"; the other headings are {others_text}" if others_text else ""
        problems.add(source, f"no column '{name}'; {advice}{listed}")
    problems.raise_any()
    for name in ("valuation_date",) if rules.transactions else ("transaction_date",):
        places.pop(name, None)
    return Columns(header, places, codes)


def _missing(places: dict[str, list[int]], rules: Rules) -> list[str]:
    needed = ["claim", "accident_date", "paid"]
    if rules.transactions:
        needed.append("transaction_date")
    elif "case_reserve" not in places:
        needed.append("incurred")
    if rules.net:
        needed.append("recoveries")
    return [name for name in needed if name not in places]
