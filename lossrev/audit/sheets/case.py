"""All that the review's sheets are written from, and how they word the result."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from lossrev.audit import drivers, errata
from lossrev.audit.effects import Judgment, size
from lossrev.audit.review import Review
from lossrev.audit.wording import several
from lossrev.exhibits import Exhibit, Headline, Tie
from lossrev.exhibits.phrases import change_at, sentence
from lossrev.figures import Figure, Unit, round_half_up, show
from lossrev.folder import Folder
from lossrev.folder.description import Approach
from lossrev.folder.overrides import Erratum

_MATERIAL = Decimal("0.001")  # of the result


class Priced(NamedTuple):
    """A choice of method, with the change in the result under each other one, lowest first."""

    approach: Approach
    changes: Sequence[tuple[str, Decimal]]

    @property
    def furthest(self) -> tuple[str, Decimal]:
        return max(self.changes, key=lambda each: size(each[1]), default=("", Decimal(0)))


@dataclass(frozen=True)
class Case:
    review: Review
    headline: Headline
    exhibits: Sequence[Exhibit]
    key_figures: Sequence[Figure]
    filed: Collection[Figure]  # the results, as against workings
    ties: Sequence[Tie]
    is_what_if: bool
    folder: Folder
    warnings: Sequence[str]

    @property
    def result(self) -> Figure:
        return self.headline.result

    @property
    def in_points(self) -> bool:
        return self.result.unit is Unit.FACTOR

    def level(self, value: Decimal) -> str:
        """A value of the result as the headline words it: +4.4%, or $1,250,000."""
        if not value.is_finite():
            return "no value"
        if self.in_points:
            return change_at(self.result, value)
        return _signed(value, Unit.DOLLARS, self.result.shown_places).removeprefix("+")

    def after(self, change: Decimal) -> str:
        return self.level(self.result.value + change)

    def move(self, change: Decimal) -> str:
        """A change in the result: +10.8 points, or -$25,000."""
        if not change.is_finite():
            return "no value"
        if not change:
            return "none"
        if not self.in_points:
            return _signed(change, Unit.DOLLARS, self.result.shown_places)
        points = change * 100
        text = _signed(points, Unit.NUMBER, 1 if abs(points) >= 1 else 2)
        return f"{text} points" if text.strip("0.") else "under 0.01 points"

    def is_material(self, change: Decimal) -> bool:
        return bool(change) and size(change) >= _MATERIAL * abs(self.result.value)

    def place(self, figures: Iterable[Figure]) -> str:
        """Our sheets that show any of the figures."""
        return several(dict.fromkeys(filter(None, map(self.sheets.get, figures))))

    @cached_property
    def sheets(self) -> Mapping[Figure, str]:
        """Where each figure is shown: first on its own exhibit, or else wherever it is first."""
        own: dict[Figure, str] = {}
        other: dict[Figure, str] = {}
        for exhibit in self.exhibits:
            for name, sheet in exhibit.captioned_sheets():
                for figure in sheet.figures:
                    (own if figure.exhibit == exhibit.name else other).setdefault(figure, name)
        return other | own

    @property
    def selections(self) -> Sequence[Judgment]:
        return self.review.effects.judgments

    @cached_property
    def approaches(self) -> list[Priced]:
        """Those whose alternatives lie furthest come first."""

        def priced(approach: Approach) -> Priced:
            effects, now = self.review.effects, self.result.value
            changes = ((name, effects.instead(o) - now) for name, o in approach.others.items())
            found = (each for each in changes if each[1].is_finite())
            return Priced(approach, sorted(found, key=lambda each: each[1]))

        found = map(priced, self.review.approaches)
        return sorted(found, key=lambda each: size(each.furthest[1]), reverse=True)

    @cached_property
    def corrections(self) -> dict[Erratum, Decimal]:
        """For each erratum that is carried, the change in the result if it alone were corrected."""
        return {
            each: errata.corrected(self.review.effects, {each.name}) - self.result.value
            for each in errata.still_carried(self.review.errata)
        }

    @cached_property
    def all_corrected(self) -> Decimal:
        """The result with every carried erratum corrected."""
        return errata.corrected(self.review.effects, {each.name for each in self.corrections})

    @cached_property
    def inputs(self) -> list[drivers.Driver]:
        return drivers.input_drivers(self.review.effects, self.review.shares)


def signed(change: Decimal, like: Figure) -> str:
    """A change in any figure, with more places where it would otherwise vanish."""
    unit = Unit.NUMBER if like.unit is Unit.DATE else like.unit
    is_lost = change.is_finite() and not round_half_up(change, like.places)
    return _signed(change, unit, -change.adjusted() if is_lost and change else like.places)


def _signed(value: Decimal, unit: Unit, places: int) -> str:
    digits = show(abs(value), unit, places)
    sign = "" if not value.is_finite() or not digits.strip("0.%") else "+" if value > 0 else "-"
    return sign + "$" * (unit is Unit.DOLLARS) + digits


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def sentences(texts: Iterable[str]) -> str:
    return " ".join(filter(None, map(sentence, texts)))
