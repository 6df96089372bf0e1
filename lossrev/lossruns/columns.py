"""The columns of a loss run, found by their headings and their first cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice, pairwise

from lossrev.figures import Problems, Source, unknown
from lossrev.lossruns.headings import HEADED, MONEY, PERHAPS_HEADED, amount_of, measure_of
from lossrev.lossruns.marks import are_signs, may_mark
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.measures import Measures
from lossrev.lossruns.rules import Rules
from lossrev.tables.blanks import date_text, is_no_date
from lossrev.tables.headers import HeaderRow
from lossrev.tables.large.places import Places
from lossrev.tables.large.tabs import EVERY_SHEET
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, date_readings, heading_key, unquoted

_NAMES = (*HEADED, *MONEY)
_OPTIONAL_DATES = ("report_date", "close_date", "reopen_date")
_DATES = ("accident_date", "valuation_date", "transaction_date", *_OPTIONAL_DATES)
_MAY_HAVE_PARTS = ("claim", "amount", *MONEY)
_USUAL = {
    name: [heading_key(name), *others, *PERHAPS_HEADED.get(name, ())]
    for name, others in HEADED.items()
    if others or name in PERHAPS_HEADED
}
_KNOWN = {key for keys in _USUAL.values() for key in keys} - {
    "date",
    "closed",
    "reopened",
    "reported",
}
_TYPE = re.compile(r"(transaction|trans?|txn|activity|entry|financial)?(type|code)")
_AMOUNT = re.compile(r"(?i)[-–−+\d.,$()'\se]+|#.*|n/?a|null")
_DATE_OR_FLAG = re.compile(r"(?i)\d+[-/]\w+[-/]\d.*|y|n|yes|no|true|false")
_DIGITS = re.compile(r"\d\d")
_JUDGED = 100  # cells of a column


def is_heading(rules: Rules, text: str) -> bool:
    """Whether it could be one of ours, by which the header is found."""
    key = heading_key(text)
    own = (*rules.reading.columns.values(), *rules.excluded)
    mapped = (heading_key(part) for each in own for part in (each, *each.split("+")))
    return bool(key) and (key in _KNOWN or key in mapped or bool(measure_of(text)))


def is_loss_run(rules: Rules, header: Sequence[str]) -> bool:
    """A summary by year has no claims, and a list of checks has no accidents."""
    keys = set(map(heading_key, header))

    def has(*names: str) -> bool:
        mapped = (rules.reading.columns.get(name, "").split("+")[0] for name in names)
        usual = (key for name in names for key in _USUAL.get(name, ()))
        return bool(keys & {*usual, *map(heading_key, mapped)} - {""})

    has_amounts = has("amount", *MONEY) or any(map(amount_of, header))
    return has("claim") and has("accident_date", "accident_year") and has_amounts


class Columns:
    """Places in the header: of each column's parts, and of each heading that excludes claims."""

    def __init__(
        self,
        header: Sequence[str],
        cells: Sequence[Sequence[str]],
        source: Source,
        rules: Rules,
        meanings: Meanings,
    ) -> None:
        self.header, self._cells, self._source, self._rules = header, cells, source, rules
        self._meanings, self._problems = meanings, Problems()
        self._row = HeaderRow(header, rules.reading)
        self.places: dict[str, list[int]] = {}
        self._take_mapped()
        self._take_usual()
        self.codes = {self._place(heading): each for heading, each in rules.excluded.items()}
        self._problems.raise_any()

        mapped = {name: self.places[name] for name in MONEY if name in self.places}
        spare = {at: header[at] for at in self._spare() if self._holds_amounts(at)}
        self.measures = Measures(header, spare, mapped, rules)
        for name in MONEY:
            self.places.pop(name, None)
        self.places |= self.measures.places
        self._take_type()
        self._take_part()
        # Not among the places, whose empty cells a claim's later lines take from the line above.
        rest = [at for at in self._spare() if rules.transactions]
        self.signs = [at for at in rest if are_signs(header[at], cells[at])][:1]
        self.marks = [at for at in rest if may_mark(header[at], cells[at], meanings)]
        for cause in (*self.measures.faults, *self._missing()):
            self._problems.add(source, cause)
        self._problems.raise_any()
        self.places.pop("valuation_date" if rules.transactions else "transaction_date", None)

    def of(self, *names: str) -> list[int]:
        return list(dict.fromkeys(at for name in names for at in self.places.get(name, ())))

    def for_reader(self) -> Places:
        dates = {name: self.places[name][0] for name in _DATES if name in self.places}
        dates.setdefault("accident_date", self.of("accident_date", "accident_year")[0])
        recoveries = self.of("recoveries")
        is_named = [heading_key(self.header[at]) for at in recoveries] in (
            ["recoveries"],
            ["recovery"],
        )
        amounts, rules = self.of(*MONEY, "amount"), self._rules
        is_of_changes = rules.transactions and not (rules.balances or self.measures.balances)
        return Places(
            key=self.of("claim"),
            dated_by=dates["accident_date"],
            by_year="accident_year" in self.places,
            dates=dates,
            optional_dates=_OPTIONAL_DATES,
            entry_date=dates.get("transaction_date"),
            labels=self.of("type", "part"),
            amounts=amounts,
            optional_amounts=[] if is_named else recoveries,
            alternatives=amounts if is_of_changes and amounts[1:] else [],
            comparisons=self.measures.comparisons,
            used=sorted({*self.of(*self.places), *self.codes}),
        )

    def valuation_as_transaction(self) -> str:
        """The heading, if transactions are dated by one that a snapshot has, unasked."""
        heading = self.header[self.places["transaction_date"][0]]
        asked = {"transaction_date", "valuation_date"} & self._rules.reading.columns.keys()
        return heading if heading_key(heading) == "valuationdate" and not asked else ""

    def described(self) -> list[str]:
        """What a reader could not tell from the headings or the command."""
        guessed = [
            (f"'{self.header[at]}'" if self.header[at] else f"column {at + 1}") + f" as {name}"
            for name, (at, *others) in self.places.items()
            if heading_key(self.header[at]) != heading_key(name)
            and not (others and name in (*MONEY, "amount"))
            and name not in self._rules.reading.columns
        ]
        used = [*self.for_reader().used, *self.signs]
        beside = {at for each in self.measures.comparisons for at in each.beside}
        spare = {at: f"'{brief(h)}'" for at, h in enumerate(self.header) if h and at not in used}
        compared = [heading for at, heading in spare.items() if at in beside]
        unread = [heading for at, heading in spare.items() if at not in (*beside, *self.marks)]
        unread += (
            f"column {at + 1}, which has amounts and no heading"
            for at, heading in enumerate(self.header)
            if not heading and at not in used and self._holds_amounts(at)
        )
        notes = {
            "read ": guessed,
            "columns only compared: ": compared,
            "columns only searched for voids and recoveries: ": [
                spare[at] for at in self.marks if at in spare
            ],
            "columns not read: ": unread,
        }
        said = [start + ", ".join(each) for start, each in notes.items() if each]
        if "accident_year" in self.places:
            said.append(f"an accident year is taken to start on {self._rules.years.first_day}")
        if len(parts := self.of("amount")) > 1:
            said.append("the amount is " + " + ".join(f"'{self.header[at]}'" for at in parts))
        return said + self.measures.notes

    def _place(self, heading: str, shown: str = "") -> int:
        if (at := self._row.place(heading)) is None:
            self._problems.add(self._source, unknown("heading", heading, filter(None, self.header)))
        elif self._row.is_doubled(at):
            self._problems.add(self._source, f"the heading '{shown or heading}' appears twice")
        return at or 0

    def _spare(self) -> Iterator[int]:
        taken = self.of(*self.places)
        for at, heading in enumerate(self.header):
            if at not in taken and self._row.place(heading) is not None:
                yield at

    def _mostly(self, at: int, fits: Callable[[str], object]) -> bool:
        """True too of an empty column. Bands and page headers may stand among its cells."""
        beside = zip(self._cells[at], self._is_dated, strict=True)
        texts = list(islice((text for text, is_dated in beside if text and is_dated), _JUDGED))
        return 2 * sum(bool(fits(unquoted(text))) for text in texts) >= len(texts)

    @cached_property
    def _is_dated(self) -> list[bool]:
        for at in self.of("accident_date", "accident_year"):
            return [bool(_DIGITS.search(text)) for text in self._cells[at]]
        return [True] * len(self._cells[0])

    def _holds_amounts(self, at: int) -> bool:
        """A usual heading is taken at its word, so that a bad cell under it is refused."""
        said = amount_of(self.header[at])
        if self._is_blank(at) or heading_key(self.header[at]) in map(heading_key, MONEY):
            return bool(said)
        if said and said.measure in ("paid", "incurred"):
            return not self._mostly(at, _DATE_OR_FLAG.fullmatch)
        return self._mostly(at, _AMOUNT.fullmatch) and not self._mostly(at, _DATE_OR_FLAG.fullmatch)

    def _is_blank(self, at: int) -> bool:
        return self._mostly(at, lambda _: False)

    def _take_mapped(self) -> None:
        for name, heading in self._rules.reading.columns.items():
            if name not in _NAMES:
                self._problems.add(Source("--column"), unknown("column", name, _NAMES))
            whole = self._row.place(heading) is not None or name not in _MAY_HAVE_PARTS
            parts = [heading] if whole else heading.split("+")
            self.places[name] = [self._place(part.strip()) for part in parts]
        if self._rules.transactions and "valuation_date" in self.places:
            self.places.setdefault("transaction_date", self.places["valuation_date"])

    def _take_usual(self) -> None:
        for name, keys in _USUAL.items():
            is_dated = name.startswith("accident") and self.of("accident_date", "accident_year")
            if name in self.places or name == "amount" or is_dated:
                continue
            # A ledger may also bear the date of its valuation, which dates no transaction.
            for key in sorted(keys, key=lambda key: name == "transaction_date" and "valu" in key):
                at = self._row.place(key)
                is_sure = key in (heading_key(name), *HEADED[name])
                if at is not None and (is_sure or self._fits(at, name)):
                    self.places[name] = [self._place(key, self.header[at].lower())]
                    break

    def _fits(self, at: int, name: str) -> bool:
        if at not in self._spare() or (self._is_blank(at) and name not in _OPTIONAL_DATES):
            return False
        return self._mostly(at, self._meanings.status if name == "status" else _is_date)

    def _take_type(self) -> None:
        """One column of amounts, and another that says of each row if it is paid or reserved."""
        money = [name for name in MONEY if name in self.places]
        is_asked = bool(self.of("type", "amount"))
        if "paid" in money and money[1:] and not is_asked:
            return
        if "paid" in money and {"incurred", "case_reserve"} & {*money} and not self.of("amount"):
            cause = "--column type is for one column of amounts, and this file has several"
            self._problems.add(self._source, f"{cause}; --means says what a row of paid is")
        types, amount = self.of("type") or self._types(), self.of("amount") or self._amount()
        if not is_asked and not (types and amount):
            return
        self.places |= {name: at for name, at in (("type", types), ("amount", amount)) if at}
        self.measures = Measures(self.header, {}, {}, self._rules)
        for name in money:
            del self.places[name]

    def _types(self) -> list[int]:
        """Beside a column of payments, only a type of reserve shows that it holds more."""
        said = {
            at: {*map(self._meanings.type, set(self._cells[at]))} - {""} for at in self._words()
        }
        found = sorted((at for at in said if said[at]), key=lambda at: -len(said[at]))
        if "paid" not in self.places:
            headed = (at for at in self._spare() if _TYPE.fullmatch(heading_key(self.header[at])))
            return [*found, *headed][:1]
        return [at for at in found if said[at] - {"paid", "recoveries", "-paid", "nothing"}][:1]

    def _amount(self) -> list[int]:
        at = self._row.place(*_USUAL["amount"], "total")
        said = {at: amount_of(self.header[at]) for at in self._spare()}
        parts = [at for at, each in said.items() if each and each.part and not each.measure]
        if any(each and (each.basis or "loss" in each.part) for each in map(said.get, parts)):
            parts = []  # one of them may hold the others
        return self.of("paid") or (parts if at is None else [self._place(self.header[at])])

    def _words(self) -> Iterator[int]:
        """The spare columns that hold a few words over and over, with a heading or without."""
        unheaded = (at for at, heading in enumerate(self.header) if not heading)
        few = (at for at in (*self._spare(), *unheaded) if len(set(self._cells[at])) < _JUDGED)
        return (at for at in few if not self._holds_amounts(at))

    def _take_part(self) -> None:
        """A Claim Type of Medical is no part, unless a claim is seen to have several lines."""
        for at in () if "part" in self.places or "claim" not in self.places else self._words():
            lines = zip(self._cells[self.places["claim"][0]], self._cells[at], strict=True)
            parts = {text for text in set(self._cells[at]) if self._meanings.part(text) == "part"}
            goes_on = any(
                text in parts and text != text_above and key in ("", key_above)
                for (key_above, text_above), (key, text) in pairwise(lines)
            )
            named = (text for text in self._cells[at] if text and "total" not in text.lower())
            filled = [text in parts and len(text) > 1 for text in named]
            is_usual = 2 * sum(filled) > len(filled)
            if goes_on or (is_usual and not re.search(r"(?i)cla?i?m|injury", self.header[at])):
                self.places["part"] = [at]
                return

    def _missing(self) -> Iterator[str]:
        places, rules = self.places, self._rules
        needed = ["claim", *([] if "accident_year" in places else ["accident_date"])]
        is_typed = "type" in places or "amount" in places
        needed += ["type", "amount"] if is_typed else ["paid"] * (not self.measures.implies_paid)
        is_ledger = "transaction_date" in places and "valuation_date" not in places
        if rules.transactions:
            needed.append("transaction_date")
        elif is_typed and is_ledger:
            yield "each row has a type, an amount and a transaction's date; pass --transactions"
        elif not is_typed and "case_reserve" not in places:
            needed.append("incurred")
        if rules.net and not is_typed and not self.marks:
            needed.append("recoveries")
        taken = self.of(*places)
        others = ", ".join(
            f"'{brief(h)}'" for at, h in enumerate(self.header) if h and at not in taken
        )
        for name in (name for name in needed if name not in places):
            advice = rules.reading.advice("columns", f"{name}=HEADING")
            if name == "incurred":
                advice += ", or case_reserve=HEADING if it is what remains to be paid"
            if rules.reading.sheet == EVERY_SHEET:
                advice = f"add it to this sheet, or if every sheet has it, {advice}"
            if is_ledger and name == "incurred":
                advice += ", or --transactions if each row is a payment"
            yield f"no column '{name}'; {advice}" + f"; the other headings are {others}" * bool(
                others
            )


def _is_date(text: str) -> bool:
    """Or one of the ways to say that there is none yet."""
    is_none = text.startswith("#") or is_no_date(text) or not date_text(text, Reading())
    return is_none or bool(date_readings(text))
