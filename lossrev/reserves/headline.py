"""A study's first screen, in words for a trustee who reads no further."""

from collections.abc import Iterator

from lossrev.exhibits import Chart, Headline, Quote, Text, quote
from lossrev.figures import Figure
from lossrev.reserves.findings.sheets import totals_table
from lossrev.reserves.findings.totals import Item
from lossrev.reserves.pages import Stub
from lossrev.reserves.study import Study

Runs = Iterator[str | Quote]


def headline(study: Study, stub: Stub, set_directly: set[str]) -> Headline:
    reserves = study.findings.central[Item.RESERVES]
    discounts_agree = not set_directly & {"reserves", "ulae", "assessments", "discounted"}
    paragraphs = _needed(study, discounts_agree), _range(study), _funds(study)
    return Headline(
        result=reserves,
        label=f"Loss and ALAE reserves at {quote(study.periods.reserve_date).text}",
        value=(quote(reserves),),
        summary=totals_table(study.findings, "What must be set aside", study.funding),
        chart=_reserves_chart(study, stub),
        meaning=[tuple(each) for each in paragraphs],
    )


def _size(amount: Figure) -> Quote:
    """For a sentence whose words give the sign."""
    return Quote(amount, quote(amount).text.removeprefix("-"))


def _needed(study: Study, discounts_agree: bool) -> Runs:
    central, needed = study.findings.central, study.funding.needed["central"]
    yield from ("In all, ", quote(needed), " must be set aside for injuries that have happened")
    yield ", by judgment. The parts as calculated are " if needed.override else ": "
    yield from (quote(central[Item.RESERVES]), " for the claims and their legal and like costs")
    if study.findings.own:
        yield " (with the further amounts listed in the findings)"
    assessments = central.get(Item.ASSESSMENTS)
    yield from (", " if assessments else ", and ", quote(central[Item.ULAE]), " to administer them")
    yield from (", and ", quote(assessments), " for assessments on them.") if assessments else "."
    if study.cover.is_net:
        yield " That counts on the excess insurers paying their share."
    discounted = study.funding.discounted.get("central")
    if discounted and discounts_agree and not (needed.override or discounted.override):
        yield from (" Allowing for interest until the money is paid out, it is ", quote(discounted))
        yield "."


def _range(study: Study) -> Runs:
    needed = study.funding.needed
    low, central, high = needed.get("low"), needed["central"], needed.get("high")
    yield "The true cost will be known only when the last claim closes. "
    the = "Before interest, the" if study.funding.discounted else "The"
    if low and high:
        yield from (f"{the} estimates run from ", quote(low), " to ", quote(high))
        yield ", and the cost can fall outside them."
    elif end := low or high:
        yield from (f"{the} {'low' if low else 'high'} estimate is ", quote(end))
        yield ", and the cost can fall beyond it."
    else:
        yield "The study gives no low or high estimate."
    if (low and low.value > central.value) or (high and high.value < central.value):
        yield " The amount to be set aside is itself outside that range, which needs another look."


def _funds(study: Study) -> Runs:
    held, surplus = study.funding.held, study.funding.surplus
    if not held:
        yield "The study has no balance sheet, so it cannot say whether the funds held are enough."
        yield from _income(study)
        return
    covered = surplus["central"].value >= 0
    yield from ("The funds held, ", quote(held), ", ")
    basis = " before interest" * bool(study.funding.discounted)
    yield f"cover the amount{basis}, with " if covered else f"fall short of the amount{basis} by "
    yield from (_size(surplus["central"]), " to spare." if covered else ".")
    name = "high" if covered else "low"
    if end := surplus.get(name):
        yield f" At the {name} estimate they would "
        yield "fall short by " if end.value < 0 else "leave "
        yield from (_size(end), ".")


def _income(study: Study) -> Runs:
    """The nearest that a study with no balance sheet comes to an answer."""
    if not (profit := study.profit):
        return
    lost, high = profit.net_income.value < 0, profit.at_high_estimate
    yield f" Taken together, the years show {'a loss' if lost else 'net income'} of "
    yield _size(profit.net_income)
    if high and high.value < 0 and not lost:
        yield from (", which the high estimate would turn into a loss of ", _size(high))
    yield "."


def _reserves_chart(study: Study, stub: Stub) -> Chart:
    """Recoveries are not split between case reserves and IBNR, so they leave one bar a year."""
    net, retained = study.central.net, study.central.position.retained
    case, ibnr = retained.known.case, retained.ibnr
    if all(abs(case[y].value + ibnr[y].value - net.reserves[y].value) <= 1 for y in stub.rows):
        series = [stub.series("Case reserves", "stack", case), stub.series("IBNR", "stack", ibnr)]
        key = " Case reserves are held for known claims, and IBNR is the further cost expected."
    else:
        series = [stub.series(net.reserves.label, "bars", net.reserves)]
        key = ""
    reserves = study.findings.central[Item.RESERVES]
    gap = reserves.value - sum(each.value for each in net.reserves.values())
    note: Text = ("The bars add up to the loss and ALAE reserves, ", quote(reserves), ".", key)
    if abs(gap) > 1:
        note = ("The reserves of ", quote(reserves), " differ from the bars by an amount that "
                "belongs to no one year.", key)  # fmt: skip
    return Chart("What is still to be paid, by year", stub.heading, "Dollars", series, note)
