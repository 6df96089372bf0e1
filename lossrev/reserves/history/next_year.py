"""This study becomes next year's prior: its ultimates, expected losses and factors."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from lossrev.figures import Figure
from lossrev.folder.draft import NEEDED, Draft, as_shown, grouped
from lossrev.reserves.columns import Column
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.inputs import BENCHMARKS
from lossrev.reserves.development.links import ByAge, Development
from lossrev.reserves.development.next_year import moved_tails
from lossrev.reserves.history.calculation import History
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import YEARS
from lossrev.reserves.periods.next_year import new_year
from lossrev.reserves.ultimates.calculation import Ultimates
from lossrev.reserves.ultimates.inputs import PRIOR_ULTIMATES


def roll(
    draft: Draft,
    figures: Mapping[str, Figure],
    periods: Periods,
    development: Factors,
    ultimates: Ultimates,
    payout: PayoutBasis,
    history: History,
) -> None:
    compared = {year: as_shown(figure) for year, figure in history.ultimate.compared.items()}
    _prior_ultimates(draft, periods.reserve_day, compared)
    if ultimates.expected and not ultimates.expected.trended:
        _expected(draft, ultimates.selection.ultimate, compared, new_year(periods))

    counts = history.frequency.counts.development if history.frequency else None
    developed = {
        "paid": development.paid,
        "incurred": development.incurred,
        "restated_incurred": development.restated,
        "reported_count": counts,
    }
    selections = {measure: _as_used(each) for measure, each in developed.items() if each}
    selections["payout"] = dict(payout.pattern.listed)
    _prior_factors(draft, selections, moved_tails(draft, figures))


def _as_used(found: Development) -> dict[int, Figure]:
    """The tail may have been selected as the last factor to ultimate."""
    last = max(found.to_ultimate)
    return {age: found.tail if age == last else each for age, each in found.selected.items()}


def _prior_ultimates(draft: Draft, day: date, compared: Mapping[int, Decimal]) -> None:
    earlier = len(grouped(draft.rows(PRIOR_ULTIMATES), "as_of"))
    # Prior studies are numbered from the latest.
    draft.new_ids |= {f"prior.{n}.": f"prior.{n + 1}." for n in range(1, earlier + 1)}
    lines = (
        {"as_of": day, "origin": year, "ultimate": amount} for year, amount in compared.items()
    )
    draft.add(PRIOR_ULTIMATES, lines)


def _expected(
    draft: Draft, selected: Column, compared: Mapping[int, Decimal], new: int | None
) -> None:
    """A prior ultimate is net of aggregate cover and salvage, which expected losses are not."""
    own: dict[int, Decimal | str] = {
        y: as_shown(figure) for y, figure in selected.items() if as_shown(figure) != compared[y]
    }
    if new:
        own[new] = NEEDED
    if own:
        draft.add(YEARS, ({"origin": year} for year in own))
    for row in draft.rows(YEARS):
        row.pop("expected", None)
        row |= {"expected": own[row["origin"]]} if row["origin"] in own else {}
    draft.review(
        "expected",
        "Each earlier year's expected losses are now last year's selected ultimate. "
        "For any other, fill in `expected` in data/years.csv.",
    )


def _prior_factors(
    draft: Draft, selections: Mapping[str, ByAge], tails: Mapping[tuple[str, int], int]
) -> None:
    rows = draft.rows(BENCHMARKS)
    losses = "paid", "incurred", "restated_incurred"
    shown = dict.fromkeys([*losses, *(r["measure"] for r in rows if r["name"] == "prior")])
    rows[:] = [row for row in rows if row["name"] != "prior"]
    note = "The prior factors in data/benchmarks.csv are up to date. Confirm the other rows."
    draft.review("benchmarks", note, only_with=BENCHMARKS)
    priors = [
        {"measure": measure, "name": "prior", "age": tails.get((measure, age), age)}
        | {"value": as_shown(figure)}
        for measure in shown
        for age, figure in selections.get(measure, {}).items()
    ]
    if priors:
        draft.add(BENCHMARKS, priors)
