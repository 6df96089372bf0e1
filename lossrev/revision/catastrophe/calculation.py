"""The catastrophe provision (Exhibit H): the terrorism charge follows the carriers' retention."""

from collections.abc import Mapping
from dataclasses import field

from lossrev.figures import Figure, Ledger, record, total
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.revision.catastrophe.inputs import RETENTIONS, Settings
from lossrev.revision.scope.calculation import Scope
from lossrev.tables import Table


@record
class Retention:
    law: str
    share: Figure
    change: Figure
    exposure: Figure


@record
class Shortfall:
    """How far a year's terrorism premium would go. It informs the reader, and feeds nothing."""

    premiums: Mapping[str, Figure]
    premium: Figure
    at_retention: Figure
    event_loss: Figure | None
    in_event: Figure | None


@record
class Charge:
    present: Figure
    proposed: Figure
    loss_cost: Figure


@record
class Catastrophe:
    change: Figure
    other_weight: Figure
    # The workings, which a stated change lacks.
    net_premium: Figure | None = None
    retentions: Mapping[int, Retention] = field(default_factory=dict)
    retention_change: Figure | None = None
    shortfall: Shortfall | None = None
    terrorism_share: Figure | None = None
    terrorism: Charge | None = None
    disaster: Charge | None = None
    whole: Charge | None = None


def calculate(book: Ledger, scope: Scope, settings: Settings) -> Catastrophe | None:
    book = book.within("catastrophe")
    weight = book.within("", exhibit=scope.exhibit("summary")).input(settings.other_weight)
    if stated := book.input(settings.change):
        return Catastrophe(change=stated, other_weight=weight)
    net_premium = book.input(settings.net_premium)
    retentions = _retentions(book, scope.table(RETENTIONS).needed(), net_premium)
    if not retentions:
        return None
    latest = retentions[max(retentions)]
    rise = book.factor("retention_change", "Change in retention", latest.change)

    terrorism_rate = book.input(settings.terrorism_rate)
    disaster_rate = book.input(settings.disaster_rate)
    share = book.input(settings.terrorism_share)
    raised = rise * (terrorism_rate + share * disaster_rate)
    new_terrorism_rate = book.dollars(
        "terrorism.proposed",
        "Proposed terrorism rate",
        raised,
        NOT_NEGATIVE,
        places=2,
        carried=True,
    )
    terrorism = _charge(
        book.within("terrorism", "terrorism"), scope, terrorism_rate, new_terrorism_rate
    )
    new_disaster_rate = book.dollars(
        "disaster.proposed", "Proposed disaster rate", disaster_rate, NOT_NEGATIVE, places=2
    )
    disaster = _charge(book.within("disaster", "disaster"), scope, disaster_rate, new_disaster_rate)
    whole = _together(book, terrorism, disaster)
    change = book.factor(
        "change",
        "Change in the catastrophe provision",
        whole.proposed / whole.present,
        carried=True,
    )
    return Catastrophe(
        net_premium=net_premium,
        retentions=retentions,
        retention_change=rise,
        shortfall=_shortfall(book, scope, settings, latest.exposure),
        terrorism_share=share,
        terrorism=terrorism,
        disaster=disaster,
        whole=whole,
        change=change,
        other_weight=weight,
    )


def _retentions(book: Ledger, table: Table, net_premium: Figure) -> Mapping[int, Retention]:
    retentions: dict[int, Retention] = {}
    for year in table.span():
        part, row = book.within(year, str(year)), table.one(year=year)
        share = part.input(row["retention"])
        first = next((each.share for each in retentions.values()), share)
        change = part.factor("change", "Cumulative change in retention", share / first)
        exposure = part.dollars("exposure", "Retained exposure", net_premium * share)
        retentions[year] = Retention(
            law=row.key("law") or "", share=share, change=change, exposure=exposure
        )
    return retentions


def _charge(book: Ledger, scope: Scope, present: Figure, proposed: Figure) -> Charge:
    loss_cost = book.dollars(
        "loss_cost", "Proposed loss cost", proposed * scope.loss_ratio, places=3, carried=True
    )
    return Charge(present=present, proposed=proposed, loss_cost=loss_cost)


def _together(book: Ledger, terrorism: Charge, disaster: Charge) -> Charge:
    present = terrorism.present + disaster.present
    proposed = terrorism.proposed + disaster.proposed
    loss_cost = terrorism.loss_cost + disaster.loss_cost
    return Charge(
        present=book.dollars("present", "Present catastrophe rate", present, places=3),
        proposed=book.dollars("proposed", "Proposed catastrophe rate", proposed, places=2),
        loss_cost=book.dollars("loss_cost", "Proposed catastrophe loss cost", loss_cost, places=3),
    )


def _shortfall(
    book: Ledger, scope: Scope, settings: Settings, retained: Figure
) -> Shortfall | None:
    if not settings.terrorism_premiums:
        return None
    premiums = {
        name: book.input(amount, f"premium.{name}", f"{scope.name(name)}: annual premium")
        for name, amount in settings.terrorism_premiums.items()
    }
    premium = book.dollars("premium", "Annual terrorism premium", total(premiums.values()))
    at_retention = book.dollars(
        "shortfall", "Premium less the retained exposure", premium - retained
    )
    if not settings.event_loss:
        return Shortfall(
            premiums=premiums,
            premium=premium,
            at_retention=at_retention,
            event_loss=None,
            in_event=None,
        )
    event = book.input(settings.event_loss)
    in_event = book.dollars(
        "event_shortfall", "Premium and retention less those losses", premium + retained - event
    )
    return Shortfall(
        premiums=premiums,
        premium=premium,
        at_retention=at_retention,
        event_loss=event,
        in_event=in_event,
    )
