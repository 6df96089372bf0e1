"""Which columns give paid, incurred, case reserve and recoveries: each whole, or as its parts."""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from lossrev.lossruns.headings import MONEY, Amount, amount_of, measure_of
from lossrev.lossruns.rules import Rules
from lossrev.tables.large.places import Comparison
from lossrev.tables.spellings import brief, heading_key

_EXPENSES = {"expense", "legal", "other"}
_OF_MONEY = re.compile(
    r"(?i)\b(ind|med|exp|a?lae|u?lae|legal|rehab|other|fees?|costs?|benefits?|settlements?)\b"
    r"|indemnity|medical|expense"
)
_OF_ANOTHER_TIME = re.compile(
    r"(?i)prior|prev|last|period|month|quarter|year|[ymq]td|chang|date|initial|orig|begin|opening"
)
_OF_RECOVERIES = re.compile(
    r"(?i)recov|reimb|refund|subro|salvage|reins|third.party"
    r"|(second|2nd|subsequent).inj|\bfund\b(?! y)|\bs[id]f\b"
)
_NO_MONEY = re.compile(r"(?i)[%#]|\b(days?|weeks?|weekly|rate|code|count|no|number|id|pct|limit)\b")
_TWICE = "appears twice; give each column its own heading, and choose one with --column"


class Measures:
    """Chooses among `spare`, the headings of the columns that hold amounts, by their places."""

    def __init__(
        self,
        header: Sequence[str],
        spare: Mapping[int, str],
        mapped: Mapping[str, list[int]],
        rules: Rules,
    ) -> None:
        self._header, self._spare, self._rules = header, spare, rules
        self._said = {at: said for at, text in enumerate(header) if (said := amount_of(text))}
        self._mapped = {name: mapped[name] for name in MONEY if name in mapped}
        self.places = dict(self._mapped)
        self.balances: set[str] = set()  # the measures that a heading shows to be to date
        self.comparisons: list[Comparison] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.faults: list[str] = []
        self.if_closed_unpaid = ""  # a fault, if most closed claims have incurred above paid

        found = {name: self._find(name) for name in MONEY if name not in mapped}
        self.places |= {name: places for name, places in found.items() if places}
        reserve = self.places.get("case_reserve", [])
        self.implies_paid = self._implies_paid()
        if self.implies_paid:
            self.notes.append(
                f"paid is {self._named(self.places['incurred'])} less {self._named(reserve)}"
            )
        else:
            self.places.pop("incurred" if self._prefers_reserve() else "case_reserve", None)
        for name in [name for name in self.places if name not in mapped]:
            self._judge(name)
        self._judge_together(reserve)
        self._judge_unread()

    def _named(self, places: Sequence[int], between: str = " + ") -> str:
        return between.join(f"'{brief(self._header[at])}'" for at in places)

    def _mapping(self, name: str, places: Sequence[int] = ()) -> str:
        headings = " + ".join(self._header[at] for at in places) or "HEADING + HEADING"
        return self._rules.reading.advice("columns", f"{name}={headings}")

    def _of(self, name: str) -> dict[int, Amount]:
        """A change in the period is no amount to date. In transactions it beats a balance."""
        found = {at: s for at, s in self._said.items() if at in self._spare and s.measure == name}
        if not self._rules.transactions:
            return {at: said for at, said in found.items() if said.span != "change"}
        for span in ("change", ""):
            if some := {at: said for at, said in found.items() if said.span == span}:
                return some
        return found

    def _wholes(self, name: str) -> list[int]:
        """The likeliest first. Paid beside Total Paid is the period's, or one part."""
        found = self._of(name)
        total_first = not self._rules.transactions or any(said.part for said in found.values())

        def doubt(at: int) -> tuple[bool, ...]:
            said = found[at]
            is_total = bool(said.basis or said.span)
            if name == "case_reserve":  # Total Reserve may be all that was ever reserved
                is_total = bool(re.search(r"(?i)out|o/?s\b|remain|unpaid", self._header[at]))
            is_short = len(self._header[at]) < 4
            return "net" in said.basis, "gross" not in said.basis, is_total != total_first, is_short

        return sorted((at for at, said in found.items() if not said.part), key=doubt)

    def _parts(self, name: str) -> list[int]:
        """Without those that another holds, as Loss does Indemnity and Medical."""
        found = {at: said for at, said in self._of(name).items() if said.part}
        found = {at: said for at, said in found.items() if "net" not in said.basis} or found
        words = {word for said in found.values() if len(said.part) == 1 for word in said.part}
        held = {"indemnity", "medical"} if words >= {"loss", "indemnity", "medical"} else set()
        return [
            at
            for at, said in found.items()
            if not said.part & held and not (len(said.part) > 1 and said.part <= words)
        ]

    def _find(self, name: str) -> list[int]:
        wholes, parts = self._wholes(name), self._parts(name)
        if wholes and not (self._is_net(wholes) and self._is_complete(parts)):
            return wholes[:1]
        loss = [at for at in parts if self._said[at].part == {"loss"}]
        return loss if loss and self._is_loss_alone() else parts

    def _is_loss_alone(self) -> bool:
        """Paid Loss and Incurred Loss are usual names of the whole, unless a total is there."""
        keys = set(map(heading_key, self._spare.values()))
        is_paired = "incurredloss" in keys or not (self._of("incurred") or self._of("case_reserve"))
        return (
            "paidloss" in keys
            and is_paired
            and not (self._wholes("paid") + self._wholes("incurred"))
        )

    def _words(self, places: Sequence[int]) -> set[str]:
        """The parts that these columns are. None, for a whole."""
        words = {word for at in places if at in self._said for word in self._said[at].part}
        return (words - {"loss"}) | ({"indemnity", "medical"} if "loss" in words else set())

    def _is_complete(self, places: Sequence[int]) -> bool:
        return self._words(places) >= {"indemnity", "medical"}

    def _is_net(self, places: Sequence[int]) -> bool:
        return bool(places) and places[0] in self._said and "net" in self._said[places[0]].basis

    def _implies_paid(self) -> bool:
        """As incurred less the reserve, if those are of the same parts and no column is paid."""
        incurred, reserve = (self.places.get(name, []) for name in MONEY[1:3])
        if "paid" in self.places or not incurred or not reserve or self._rules.transactions:
            return False
        is_alike = self._words(reserve) == self._words(incurred) or (
            not self._words(reserve) and bool(self._words(incurred) & _EXPENSES)
        )
        may_be_paid = any("paid" in _measures_in(heading) for heading in self._header)
        return is_alike and not (may_be_paid or self._rules.net or self._is_net(incurred))

    def _prefers_reserve(self) -> bool:
        if "incurred" in self._mapped or "case_reserve" not in self.places:
            return False
        paid, incurred, reserve = (self.places.get(name, []) for name in MONEY[:3])
        if "case_reserve" in self._mapped or not incurred:
            return True
        fits = [self._words(each) in (set(), self._words(paid)) for each in (incurred, reserve)]
        is_net = self._is_net(incurred) and not self._is_net(paid)
        is_balance = self._rules.transactions and self._said[incurred[0]].span == "to date"
        return fits == [False, True] or is_net or is_balance

    def _judge(self, name: str) -> None:
        places = self.places[name]
        if self._rules.transactions and self._said[places[0]].span == "to date":
            self.balances.add(name)
        if self._said[places[0]].part and (places[1:] or not self._is_complete(places)):
            self._judge_parts(name, places)
        else:
            self._judge_whole(name, places)

    def _unknown(self, name: str) -> list[int]:
        """Such as Pharmacy Paid: this measure, of something that has no usual name."""
        return [
            at
            for at, heading in self._spare.items()
            if at not in self._said
            and not _OF_ANOTHER_TIME.search(heading)
            and name in _measures_in(heading)
        ]

    def _judge_parts(self, name: str, places: list[int]) -> None:
        parts = [self._said[at].part for at in places]
        twice = [at for at, part in zip(places, parts, strict=True) if parts.count(part) > 1]
        vague = [
            at for at, s in self._said.items() if at in self._spare and s.part and not s.measure
        ]
        if balances := [at for at in vague if "bal" in self._header[at].lower()]:
            vague = (
                balances if name == "case_reserve" else [at for at in vague if at not in balances]
            )
        expenses = [at for at in places if self._said[at].part & _EXPENSES - {"other"}]
        if sum(bool(self._said[at].basis) for at in expenses) == 1 and expenses[1:]:
            twice = expenses  # Total Expense may hold Legal
        if twice:
            cause = f"{self._named(twice, ' and ')} could be the same part of {name}"
        elif name != "recoveries" and not self._is_complete(places):
            cause = f"{self._named(places)} is only a part of {name}, and no column has the whole"
        elif name != "recoveries" and (doubts := self._unknown(name) + vague):
            cause = (
                f"is {self._named(doubts, ' or ')} a part of {name}, with {self._named(places)}?"
            )
            if not doubts[1:]:
                cause += f" If so, {self._mapping(name, places + doubts)}"
                self.faults.append(f"{cause}; if not, {self._mapping(name, places)}")
                return
            cause += " No column has the whole"
        else:
            self.notes.append(f"{name} is {self._named(places)}")
            for at, heading in self._spare.items():
                is_unknown = at not in self._said and _OF_MONEY.search(heading)
                if (is_unknown and name == "paid") or at in self._unknown(name):
                    cause = f"{self._named([at])} holds amounts, but is not added to {name}"
                    self.warnings.append(f"{cause}; if it is a part, {self._mapping(name)}")
            return
        self.faults.append(f"{cause}; to say which columns add up to it, {self._mapping(name)}")

    def _judge_whole(self, name: str, places: list[int]) -> None:
        whole, said = self._named(places), self._said[places[0]]
        confirm = f"to confirm it, {self._mapping(name, places)}"
        for at in self._wholes(name)[1:]:
            if heading_key(self._header[at]) == heading_key(self._header[places[0]]):
                self.faults.append(f"the heading '{self._header[places[0]].lower()}' {_TWICE}")
            cause = f"{self._named([at])} is not used, and differs from {whole}, which is {name}"
            cause += f"; {confirm}; to read the other, {self._mapping(name, [at])}"
            matters = (lambda gap: ~self._is_recovered(gap)) if self._is_net([at]) else None
            self.comparisons.append(Comparison(places, [at], cause, matters))
        parts = [at for at in self._parts(name) if at not in places]
        if said.part and parts:
            cause = f"{name} is {whole}, without {self._named(parts)}"
            self.warnings.append(f"{cause}; for both, {self._mapping(name, places + parts)}")
        elif parts and (self._is_complete(parts) or not said.basis):
            cause = f"{whole} is read as {name}, but is not the sum of {self._named(parts)}"
            self.comparisons.append(Comparison(places, parts, cause))
        if not said.basis and not parts and (doubts := self._unknown(name)):
            cause = f"{self._named(doubts, ', ')} is not read, and {whole} is taken for all {name}"
            self.warnings.append(
                f"{cause}; if it is, {self._mapping(name, places)}; if not, {self._mapping(name)}"
            )

    def _judge_together(self, reserve: list[int]) -> None:
        other = "incurred" if "incurred" in self.places else "case_reserve"
        paid, rest = self.places.get("paid", []), self.places.get(other, [])
        if not paid or self.faults:
            return
        net = [at for at in (*paid[:1], *rest[:1]) if self._is_net([at])]
        if net and self._rules.net and not self._mapped:
            self.faults.append(f"{self._named(net, ' and ')} is net already; leave out --net")
        if not rest and (doubts := self._unknown("case_reserve") + self._unknown("incurred")):
            cause = f"{self._named(doubts, ', ')} is not read, so there is no incurred"
            self.warnings.append(f"{cause}; {self._mapping('case_reserve')}, or likewise incurred")
        if not rest or {"paid", other} <= self._mapped.keys():
            return
        if any(at not in self._said for at in paid + rest):  # the user's, of no part that we know
            return
        both = f"paid is {self._named(paid)}, but {other} is {self._named(rest)}"
        of_paid, of_rest = self._words(paid), self._words(rest)
        advice = f"to say which columns to read, {self._mapping('paid')}, and likewise for {other}"
        is_loss = len(paid + rest) == 2 and self._is_complete(paid + rest)  # as Paid Loss is
        if len(net) == 1 and other == "incurred":
            self.faults.append(f"{both}, and only one is net; {advice}")
        elif of_paid and of_rest and of_paid != of_rest:
            is_safe = other == "case_reserve" and of_rest < of_paid  # expenses may have no reserve
            (self.warnings if is_safe else self.faults).append(f"{both}: other parts; {advice}")
        elif bool(of_paid) != bool(of_rest) and not (of_paid | of_rest) & _EXPENSES and not is_loss:
            self.warnings.append(f"{both}, so only one of them may hold every part")
            if "paid" not in self._mapped and paid[1:] and other == "incurred":
                self.if_closed_unpaid = f"{both}, which closed claims show to hold more; {advice}"
        is_whole = not self._words(reserve) or self._is_complete(reserve)
        if other == "incurred" and reserve and is_whole and not self._rules.transactions:
            cause = f"{self._named(rest)} is read as incurred, but is not paid plus "
            cause += f"{self._named(reserve)}, as when it is already net of recoveries"
            gross = f"to add those two, {self._mapping('case_reserve', reserve)}"
            self.comparisons.append(Comparison(rest, paid + reserve, f"{cause}; {gross}"))
            if self._rules.net and "incurred" not in self._mapped:
                cause = f"{self._named(rest)} is paid plus {self._named(reserve)} less recoveries"
                cause += f", which --net would take off twice; {gross}"
                is_net = Comparison(
                    rest, paid + reserve, cause, lambda gap: self._is_recovered(-gap), refuses=True
                )
                self.comparisons.append(is_net)

    def _is_recovered(self, gap: pl.Expr) -> pl.Expr:
        recoveries = map(str, self.places.get("recoveries", ()))
        return (gap - pl.sum_horizontal(0, *recoveries).abs()).abs() < 1

    def _judge_unread(self) -> None:
        """An amount that is not read must at least fit inside one that is."""
        if "paid" not in self.places or self.faults:
            return
        paid, reserve = self.places["paid"], self.places.get("case_reserve", [])
        met = {
            at
            for each in (*self.places.values(), *(c.beside for c in self.comparisons))
            for at in each
        }
        for at, heading in self._spare.items():
            named, measures = self._named([at]), _measures_in(heading)
            if at in met or _NO_MONEY.search(heading) or any(named in w for w in self.warnings):
                continue
            if _OF_RECOVERIES.search(heading):
                if self._rules.net and "recoveries" not in self._mapped:
                    advice = self._mapping("recoveries", [*self.places.get("recoveries", ()), at])
                    self.warnings.append(f"{named} is not taken off; if it is recovered, {advice}")
            elif self._rules.transactions or self._mapped.keys() & (measures or {*MONEY[1:3]}):
                continue
            elif "paid" in measures and not (at in self._said and self._said[at].span == "change"):
                cause = f"{named} is not read, but is more than {self._named(paid)}, which is paid"
                cause += f"; if it is all paid to date, {self._mapping('paid', [at])}"
                self._must_hold(
                    paid, at, f"{cause}; to add it, {self._mapping('paid', [*paid, at])}"
                )
            elif _OF_ANOTHER_TIME.search(heading):
                continue
            elif reserve and heading_key(heading) in ("balance", "bal"):
                cause = f"{named} is not read, and differs from {self._named(reserve)}; if it is "
                cause += f"what remains to be paid, {self._mapping('case_reserve', [at])}"
                self.comparisons.append(Comparison(reserve, [at], cause))
            elif measures or at in self._said or _OF_MONEY.search(heading):
                incurred = self.places.get("incurred") or paid + reserve
                cause = f"{named} is not read, but is more than {self._named(incurred)}, which is "
                self._must_hold(
                    incurred, at, f"{cause}incurred; if it counts, {self._mapping('incurred')}"
                )

    def _must_hold(self, whole: list[int], at: int, warning: str) -> None:
        self.comparisons.append(
            Comparison(whole, [at], warning, lambda gap: (gap < 0) & (pl.col(str(at)) > 0))
        )


def _measures_in(heading: str) -> set[str]:
    """Those that any of its words name."""
    return {
        *map(measure_of, re.findall(r"[A-Z]?[a-z/]+|[A-Z/]+", heading)),
        measure_of(heading),
    } - {""}
