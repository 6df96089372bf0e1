"""The columns of a loss run, found by their headings and their first cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from lossrev.figures import Problems, Source, unknown
from lossrev.lossruns.headings import HEADED, MONEY, PERHAPS_HEADED, amount_of, measure_of
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.measures import Measures
from lossrev.lossruns.rules import Rules
from lossrev.tables.blanks import date_text, is_no_date
from lossrev.tables.headers import HeaderRow
from lossrev.tables.large.places import Places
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
_KNOWN = {key for keys in _USUAL.values() for key in keys} - {"date"}
_TYPE = r"(transaction|trans?|txn|activity|entry|financial)?(type|code)"
_AMOUNT = re.compile(r"(?i)[-–−+\d.,$()'\se]+|#.*|n/?a|null")
_DATE_OR_FLAG = re.compile(r"(?i)\d+[-/]\w+[-/]\d.*|y|n|yes|no|true|false")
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
        return Places(
            key=self.of("claim"),
            dated_by=dates["accident_date"],
            by_year="accident_year" in self.places,
            dates=dates,
            optional_dates=_OPTIONAL_DATES,
            entry_date=dates.get("transaction_date"),
            labels=self.of("type", "part"),
            amounts=self.of(*MONEY, "amount"),
            optional_amounts=[] if is_named else recoveries,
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
            f"'{self.header[at]}' as {name}"
            for name, (at, *others) in self.places.items()
            if heading_key(self.header[at]) != heading_key(name)
            and not (others and name in (*MONEY, "amount"))
            and name not in self._rules.reading.columns
        ]
        used = self.for_reader().used
        beside = {at for each in self.measures.comparisons for at in each.beside}
        spare = {at: f"'{brief(h)}'" for at, h in enumerate(self.header) if h and at not in used}
        compared = [heading for at, heading in spare.items() if at in beside]
        unread = [heading for at, heading in spare.items() if at not in beside]
        unread += (
            f"column {at + 1}, which has amounts and no heading"
            for at, heading in enumerate(self.header)
            if not heading and any(self._cells[at]) and self._holds_amounts(at)
        )
        notes = {
            "read ": guessed,
            "columns only compared: ": compared,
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
        texts = [unquoted(text) for text, is_dated in beside if text and is_dated][:_JUDGED]
        return 2 * sum(bool(fits(text)) for text in texts) >= len(texts)

    @cached_property
    def _is_dated(self) -> list[bool]:
        days = [self._cells[at] for at in self.of("accident_date", "accident_year")[:1]]
        found = [bool(re.search(r"\d\d", text)) for text in (days or self._cells)[0]]
        return found if days else [True] * len(found)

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
            fits = self._meanings.status if name == "status" else _is_date
            sure = [key for key in keys if key not in PERHAPS_HEADED.get(name, ())]
            sure = sure if heading_key(name) in sure else [heading_key(name), *sure]
            # A ledger may also bear the date of its valuation, which dates no transaction.
            for key in sorted(keys, key=lambda key: name == "transaction_date" and "valu" in key):
                at = self._row.place(key)
                if at is None or not (
                    key in sure or (at in self._spare() and self._mostly(at, fits))
                ):
                    continue
                self.places[name] = [self._place(key, self.header[at].lower())]
                break

    def _take_type(self) -> None:
        """One column of amounts, and another that says of each row if it is paid or reserved."""
        money = [name for name in MONEY if name in self.places]
        is_asked = "type" in self.places or "amount" in self.places
        if money not in ([], ["paid"]) and not is_asked:
            return
        if "type" not in self.places:
            types = {
                at: set(map(self._meanings.type, set(self._cells[at]))) for at in self._words()
            }
            found = [at for at in types if types[at] - {"", *money}]
            found = sorted(found, key=lambda at: -len(types[at] - {""}))
            headed = [
                at for at in self._spare() if re.fullmatch(_TYPE, heading_key(self.header[at]))
            ]
            if not (found := found or ([] if money else headed)):
                return
            self.places["type"] = found[:1]
        if "amount" not in self.places:
            at = self._row.place(*_USUAL["amount"], "total")
            amount = self.places.get("paid") or (
                [] if at is None else [self._place(self.header[at])]
            )
            said = {at: amount_of(self.header[at]) for at in self._spare()}
            amount = amount or [at for at, s in said.items() if s and s.part and not s.measure]
            if not amount and not is_asked:
                del self.places["type"]
                return
            self.places |= {"amount": amount} if amount else {}
        self.measures.comparisons.clear()
        for name in money:
            del self.places[name]

    def _words(self) -> Iterator[int]:
        """The spare columns that hold a few words over and over."""
        few = (at for at in self._spare() if len(set(self._cells[at])) < _JUDGED)
        return (at for at in few if not self._holds_amounts(at))

    def _take_part(self) -> None:
        """A Claim Type of Medical is no part, unless a claim is seen to have several lines."""
        for at in () if "part" in self.places or "claim" not in self.places else self._words():
            parts = [self._meanings.part(text) if text else None for text in self._cells[at]]
            keys = self._cells[self.places["claim"][0]]
            goes_on = any(
                part == "part" and key in ("", key_above) and text != text_above
                for part, ((key_above, text_above), (key, text)) in zip(
                    parts[1:], pairwise(zip(keys, self._cells[at], strict=True)), strict=True
                )
            )
            is_usual = parts.count("part") > parts.count("")
            if goes_on or (is_usual and not re.search(r"(?i)cla?i?m|injury", self.header[at])):
                self.places["part"] = [at]
                return

    def _missing(self) -> Iterator[str]:
        places, rules = self.places, self._rules
        needed = ["claim", *([] if "accident_year" in places else ["accident_date"])]
        is_typed = "type" in places or "amount" in places
        needed += ["type", "amount"] if is_typed else ["paid"]
        is_ledger = "transaction_date" in places and "valuation_date" not in places
        if rules.transactions:
            needed.append("transaction_date")
        elif is_typed and is_ledger:
            yield "each row has a type, an amount and a transaction's date; pass --transactions"
        elif not is_typed and "case_reserve" not in places:
            needed.append("incurred")
        if rules.net and not is_typed:
            needed.append("recoveries")
        taken = self.of(*places)
        others = ", ".join(
            f"'{brief(h)}'" for at, h in enumerate(self.header) if h and at not in taken
        )
        for name in (name for name in needed if name not in places):
            advice = rules.reading.advice("columns", f"{name}=HEADING")
            if is_ledger and name == "incurred":
                advice += ", or --transactions if each row is a payment"
            yield f"no column '{name}'; {advice}" + f"; the other headings are {others}" * bool(
                others
            )


def _is_date(text: str) -> bool:
    """Or one of the ways to say that there is none yet."""
    is_none = text.startswith("#") or is_no_date(text) or not date_text(text, Reading())
    return is_none or bool(date_readings(text))
