"""Development (Exhibits BB and CC): averages of the links, the choice, and factors to ultimate."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from lossrev.exhibits import listed, ordinal
from lossrev.figures import Expr, Figure, Given, Ledger, Missing, record, unknown
from lossrev.methods.bounds import DEVELOPMENT
from lossrev.methods.chain_ladder import Rounding, onward, to_ultimate
from lossrev.methods.development import Averaging
from lossrev.methods.tail import Tail
from lossrev.methods.triangle import Triangle
from lossrev.revision.development.data import DevelopmentData, Key, refuse_misnamed_segments
from lossrev.revision.development.inputs import PAID, PatternSettings, Settings
from lossrev.revision.development.links import Pairs, at_report, links_in
from lossrev.revision.scope.calculation import Scope

ROUNDING = Rounding.ONCE


@record
class AverageRow:
    """One way of averaging at every age. It is shown beside the selection, and feeds nothing."""

    links: Mapping[int, Figure]
    borrowed: Figure | None
    to_ultimate: Mapping[int, Figure]


@record
class Pattern:
    key: Key
    settings: PatternSettings
    exhibit: str
    steps: Pairs
    triangle: Triangle[Figure] | None  # None where the links come from pairs
    rows: Mapping[Averaging, AverageRow]
    selected: Mapping[int, Figure]  # by report, borrowed ones included
    lender: Pattern | None
    tail_study: Tail | None
    tail: Figure | None  # which factors that are stated to ultimate need not have
    to_ultimate: Mapping[int, Figure]

    def factor_at(self, report: int) -> Figure | None:
        is_past = report > max(self.to_ultimate, default=0)
        return self.tail if is_past else self.to_ultimate.get(report)

    @property
    def stated(self) -> list[Figure]:
        factors = (*self.selected.values(), *self.to_ultimate.values(), self.tail)
        return [factor for factor in factors if factor and factor.stated]

    def method(self, scope: Scope) -> str:
        """The choice of links, in words."""
        use, borrow = self.settings.use, self.settings.borrow
        if self.settings.to_ultimate:
            return "Factors to ultimate, as stated"
        steps = [(first, use[first].label.lower()) for first in sorted(use)] or [(1, "stated")]
        if borrow:
            steps.append((borrow.from_report, f"those of {scope.name(borrow.segment)}"))
        text = "; ".join(way + f" from report {first}" * (first > 1) for first, way in steps)
        if use and (stated := sorted(self.settings.links)):
            text += f"; stated at report {listed(stated)}"
        return text[0].upper() + text[1:]


Patterns = Mapping[Key, Pattern]


def calculate(book: Ledger, scope: Scope, settings: Settings) -> Patterns:
    refuse_misnamed_segments(scope, settings)
    wanted = _wanted(settings, scope.measures)
    data = DevelopmentData(scope, wanted)
    patterns: dict[Key, Pattern] = {}
    for key in sorted(wanted, key=lambda key: wanted[key].borrow is not None):
        own = wanted[key]
        part = book.within(
            "development." + ".".join(key),
            f"{scope.name(key.segment)}, {key.basis} year {key.amounts}",
            exhibit=own.exhibit or scope.exhibit(f"{key.basis}_development"),
        )
        patterns[key] = _pattern(part, key, own, data, _lender(book, key, own, patterns))
    return {key: patterns[key] for key in wanted}


def _pattern(
    book: Ledger, key: Key, settings: PatternSettings, data: DevelopmentData, lender: Pattern | None
) -> Pattern:
    steps, triangle = data.steps(book, key, settings)
    links = {
        averaging: {report: _average(book, report, averaging, steps) for report in steps}
        for averaging in dict.fromkeys([*settings.averages, *settings.use.values()])
        if settings.use
    }

    own = _own_reports(book, settings, steps)
    chosen: dict[int, Expr | Given] = {
        report: settings.links.get(report) or links[in_use(settings, report)][report]
        for report in own
    }
    if lender:
        chosen |= {report: link for report, link in lender.selected.items() if report > len(own)}
    selected = {
        report: at_report(book, report).factor("selected", "Selected link ratio", link, DEVELOPMENT)
        for report, link in chosen.items()
    }
    lent_tail = lender.tail if lender else None
    study, tail = data.tail(book.within("tail", "tail"), key, settings, lent_tail)
    factors = to_ultimate(partial(at_report, book), "Factor to ultimate", selected, tail, ROUNDING)
    book.hold(DEVELOPMENT, *factors.values())
    factors |= {r: at_report(book, r).input(f) for r, f in sorted(settings.to_ultimate.items())}

    rows = {}
    for averaging, by_report in links.items():
        borrowed = _borrowed(book, averaging, settings, lender, len(own) + 1) if lender else None
        ours = {report: by_report.get(report, selected[report]) for report in own}
        row = _row_to_ultimate(book, key, averaging, ours, borrowed or tail)
        rows[averaging] = AverageRow(links=by_report, borrowed=borrowed, to_ultimate=row)
    return Pattern(
        key=key,
        settings=settings,
        exhibit=book.exhibit,
        steps=steps,
        triangle=triangle,
        rows=rows,
        selected=selected,
        lender=lender,
        tail_study=study,
        tail=tail,
        to_ultimate=factors,
    )


def _borrowed(
    book: Ledger, averaging: Averaging, settings: PatternSettings, lender: Pattern, first: int
) -> Figure:
    """A row ends on the lender's like row; the one in use, on the lender's selected links."""
    has_like = averaging != in_use(settings, first - 1) and averaging in lender.rows
    theirs = {**lender.selected, **(lender.rows[averaging].links if has_like else {})}
    label = f"{averaging.label} from the {ordinal(first)} report to ultimate"
    part = book.within("borrowed", "borrowed")
    return part.factor(averaging.name, label, onward(theirs, first, lender.tail))


def _row_to_ultimate(
    book: Ledger, key: Key, averaging: Averaging, links: Mapping[int, Figure], last: Figure | None
) -> Mapping[int, Figure]:
    """Premium's row shows every report. A row of losses shows two, the second from the first."""
    name, label = f"{averaging.name}_to_ultimate", f"{averaging.label} to ultimate"
    is_losses = key.measure != "premium"
    factors: dict[int, Figure] = {}
    for report in list(links)[:2] if is_losses else links:
        formula = (
            factors[1] / links[1] if is_losses and report == 2 else onward(links, report, last)
        )
        factors[report] = at_report(book, report).factor(name, label, formula, carried=True)
    return factors


def _average(book: Ledger, report: int, averaging: Averaging, steps: Pairs) -> Figure:
    links = links_in(steps[report], averaging)
    usable = [link for link in links if (link.earlier and link.later) or not averaging.weighted]
    formula = averaging.of(links) if usable else Missing()
    if len(usable) < len(links):
        source = next(link.ratio.source for link in links if link.ratio.source)
        book.problems.add(source, f"{averaging.name} needs both amounts, not only the link")
    return at_report(book, report).factor(averaging.name, averaging.label, formula, carried=True)


def in_use(settings: PatternSettings, report: int) -> Averaging:
    started = [first for first in settings.use if first <= report]
    return settings.use[max(started, default=min(settings.use))]


def _own_reports(book: Ledger, settings: PatternSettings, steps: Pairs) -> Sequence[int]:
    """The reports at which the pattern's own links are used."""
    if not (settings.use or settings.links or settings.to_ultimate):
        settings.ask_for("use", book.problems, "`links` or `to_ultimate` are stated")
    elif settings.use and min(settings.use) > min(steps, default=1):
        cause = f"say which average is used from report {min(steps, default=1)}"
        book.problems.add(settings.at("use"), cause)
    for report in settings.links.keys() & steps.keys():
        cause = "the data gives this link; to use another, select it in selections.toml"
        book.problems.add(settings.links[report].source, cause)
    own = sorted({*steps, *settings.links})
    if (steps or not settings.use) and (gaps := set(range(1, len(own) + 1)) - set(own)):
        book.problems.add(settings.at("links"), f"no link is given from report {min(gaps)}")
    if settings.borrow:
        if own and settings.borrow.from_report > len(own) + 1:
            cause = f"the segment's own links end at report {len(own) + 1}, which leaves a gap"
            book.problems.add(settings.borrow.at("from_report"), cause)
        own = own[: settings.borrow.from_report - 1]
    if own and max(settings.use, default=0) > own[-1]:
        cause = (
            f"nothing is averaged from report {max(settings.use)}: the last link is from {own[-1]}"
        )
        book.problems.add(settings.at("use"), cause)
    return own


def _lender(book: Ledger, key: Key, settings: PatternSettings, done: Patterns) -> Pattern | None:
    if not settings.borrow:
        return None
    lenders = {
        other.segment: pattern
        for other, pattern in done.items()
        if other._replace(segment=key.segment) == key
        and not (pattern.settings.borrow or pattern.settings.to_ultimate)
    }
    lender = lenders.get(settings.borrow.segment)
    if not lender:
        cause = unknown(f"segment with its own {key.measure}", settings.borrow.segment, lenders)
        book.problems.add(settings.borrow.at("segment"), cause)
    elif lender.selected and settings.borrow.from_report > len(lender.selected) + 1:
        cause = f"the lender's links end at report {len(lender.selected) + 1}"
        book.problems.add(settings.borrow.at("from_report"), cause)
    return lender


def _wanted(development: Settings, measures: Sequence[str]) -> dict[Key, PatternSettings]:
    wanted = {}
    for basis, segments in development.items():
        for segment, written in segments.items():
            for measure in ("premium", *measures, *(PAID + each for each in measures)):
                if settings := written.of(measure):
                    wanted[Key(basis, segment, measure)] = settings
    return wanted
