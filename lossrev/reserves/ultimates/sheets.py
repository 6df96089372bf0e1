"""Each method, and the selection among them."""

from collections.abc import Iterator

from lossrev.exhibits import Chart, Table, listed
from lossrev.reserves.columns import Column, repeated
from lossrev.reserves.development.sheets import looked_up
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.losses.sheets import claim_pages, limiting_table
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.references import cited, see
from lossrev.reserves.ultimates.calculation import Selection, Ultimates
from lossrev.reserves.ultimates.expected import Expected, TrendedPayroll
from lossrev.reserves.ultimates.inputs import TOPIC
from lossrev.reserves.ultimates.projection import Projection

_MOST_BARS = 42


def exhibits(periods: Periods, stub: Stub, losses: Losses, ultimates: Ultimates) -> Iterator[Page]:
    both = ultimates.incurred, ultimates.paid
    yield from claim_pages(periods, losses, [each.base.held_by_claim for each in both])
    for projection, now, then in zip(both, losses.latest, losses.at_reserve_date, strict=True):
        exhibit = f"{projection.base.measure}_development"
        limiting = limiting_table(stub, losses, now, periods.valuation_date)
        yield page(
            exhibit,
            TOPIC.numbered[exhibit],
            limiting,
            *development_tables(periods, stub, projection),
        )
        if then is not now:
            limiting = limiting_table(stub, losses, then, periods.reserve_date)
            yield page(
                exhibit,
                f"{projection.base.measure.capitalize()} losses at the reserve date",
                limiting,
            )
        if tables := emergence_tables(stub, projection, ultimates.exposure):
            exhibit = f"{projection.base.measure}_emergence"
            yield page(exhibit, TOPIC.numbered[exhibit], *tables)
    if (expected := ultimates.expected) and expected.trended:
        yield _expected_page(stub, ultimates, expected, expected.trended)
    yield selection_page(stub, ultimates.selection)


def _expected_page(
    stub: Stub, ultimates: Ultimates, expected: Expected, trended: TrendedPayroll
) -> Page:
    both = f"{cited(ultimates.incurred.development)} and {cited(ultimates.paid.development)}"
    given = stub.named(expected.given_years)
    but = f"; {given} {'are' if expected.given_years[1:] else 'is'} given instead" * bool(given)
    return page(
        "expected",
        "Expected losses from payroll",
        stub.table(
            "Losses at the latest level",
            *trended.adjusting_losses,
            footnotes={
                "developed": f"The average of {both}.",
                "benefit_factor": "To the latest level of benefits.",
                "loss_trend": "The last index in <loss_index> over the year's own.",
                "retention_factor": "To the latest retention.",
                "adjusted_losses": "= <developed> × <benefit_factor> × <loss_trend> "
                "× <retention_factor>",
            },
        ),
        stub.table(
            "Loss rates per $100 of payroll",
            *trended.adjusting_payroll,
            expected.losses,
            footnotes={
                "payroll_trend": "The last index in <wage_index> over the year's own.",
                "adjusted_payroll": "= <payroll_hundreds> × <payroll_trend>",
                "rate": "Adjusted losses, above, over <adjusted_payroll>.",
                "own_level_rate": "The selected loss rate × <payroll_trend>, over the benefit, "
                "trend and retention factors above.",
                "indicated": "= <payroll_hundreds> × <own_level_rate>",
                "losses": f"= <indicated>{but}.",
            },
        ),
        figures_table(
            "At the latest level",
            [trended.selected_rate],
            "Unless it is marked, the loss rate of all years together, per $100 of payroll.",
        ),
    )


def development_tables(periods: Periods, stub: Stub, projection: Projection) -> list[Table]:
    base, tables = projection.base, []
    if base.workings:
        footnotes = {
            "large_claims": "All those listed as large, whether or not they pass the retention.",
            "held": "= <basic_limit> × <large_claims>",
            "basic": "= <unlimited> − <large_losses> + <held>",
        }
        columns = *base.workings, base.held, base.losses
        tables.append(stub.table("Large claims at the basic limit", *columns, footnotes=footnotes))
    losses = f"<{base.losses.label}>"
    footnotes = {
        "to_ultimate": looked_up(projection.factors, "the age in <development_age>"),
        "development": f"= ({losses} − <held>) × <to_ultimate> + <held>"
        if base.held
        else f"= {losses} × <to_ultimate>",
    }
    if base.held_by_claim:
        there = see(next(iter(base.held_by_claim.values())))
        footnotes["held"] = f"The retention of each claim that has passed it ({there})."
    table = stub.table(
        "Ultimate losses by development",
        base.losses, base.held, periods.development_age, projection.to_ultimate,
        projection.development,
        footnotes=footnotes,
    )  # fmt: skip
    return [*tables, table]


def emergence_tables(stub: Stub, found: Projection, exposure: Column | None) -> list[Table]:
    tables, losses = [], f"<{found.base.losses.label}>"
    to_come = {"to_come": "= 1 − 1 / <to_ultimate>"}
    methods = {"Bornhuetter-Ferguson": found.bornhuetter_ferguson, "Benktander": found.benktander}
    if any(methods.values()):
        expected = "<Expected losses> × <to_come>"
        tables.append(
            stub.table(
                f"Ultimate losses by {listed(name for name, used in methods.items() if used)}",
                found.expected, found.to_ultimate, found.to_come, found.emerging,
                found.base.losses, found.bornhuetter_ferguson, found.benktander,
                footnotes=to_come | {
                    "emerging": f"= {expected}",
                    "bornhuetter_ferguson": f"= <emerging> + {losses}",
                    "benktander": f"= {losses} + <to_come> × ({losses} + {expected})",
                },
            )
        )  # fmt: skip
    if found.cape_cod and exposure:
        size = f"<{exposure.label}>"
        tables.append(
            stub.table(
                "Ultimate losses by Cape Cod",
                found.base.losses, exposure, found.to_ultimate, found.to_come,
                repeated(found.cape_cod_rate, stub.rows), found.cape_cod,
                footnotes=to_come | {
                    "cape_cod_rate": f"The total of {losses}, over the total of {size} / "
                    "<to_ultimate>.",
                    "cape_cod": f"= {losses} + {size} × <cape_cod_rate> × <to_come>",
                },
            )
        )  # fmt: skip
    return tables


def selection_page(stub: Stub, selection: Selection) -> Page:
    footnotes, floor = {}, f"<{selection.floor.label}>"
    results = {u.label: r.label for u, r in zip(selection.used, selection.results, strict=True)}
    for used, fallback in zip(selection.floored, selection.fallbacks, strict=True):
        result = f"<{results[used.label]}>"
        other = f"<{fallback.label}>" if fallback.label in results else cited(fallback)
        footnotes[used.label] = (
            f"= the greater of {result} and {floor}"
            if fallback is selection.floor
            else f"Column {result}, but {other} in a year in which that is below {floor}."
        )
    averaged, weights = listed(f"<{label}>" for label in results), selection.weights.values()
    if weights:
        footnotes["Selected ultimate"] = f"The average of {averaged}, with the weights below."
    else:
        footnotes["Selected ultimate"] = f"= {'the average of ' * (len(results) > 1)}{averaged}"
    table = stub.table(
        "Results of the methods",
        *selection.results, selection.floor if selection.floored else None, *selection.floored,
        selection.ultimate,
        footnotes=footnotes,
    )  # fmt: skip
    equal = stub.named(year for year in stub.rows if not any(year in each for each in weights))
    notes = [f"In {equal} the methods have equal weight."] if equal else []
    weighting = stub.table("Weights", *weights, notes=notes, numbered=False) if weights else None
    return page("selection", TOPIC.numbered["selection"], table, weighting)


def methods_chart(stub: Stub, selection: Selection) -> Chart:
    """Side by side, since methods that nearly agree would hide each other as points."""
    columns = [*selection.results, selection.ultimate.titled("Selected")]
    years = list(stub.rows)[-max(_MOST_BARS // len(columns), 1) :]
    series = [stub.series(each.label, "bars", {y: each[y] for y in years}) for each in columns]
    note = "Before any aggregate cover."
    if selection.floored:
        note += " The paid results are before their floor of incurred losses."
    if left_out := stub.named(stub.rows.keys() - years):
        note = f"The latest {len(years)} of {len(stub.rows)} years, without {left_out}. {note}"
    return stub.chart("Ultimate losses by each method", "Ultimate losses", *series, note=note)
