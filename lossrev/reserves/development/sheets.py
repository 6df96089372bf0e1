"""Triangles, their factors, and the diagnostics."""

from collections.abc import Iterator, Sequence

from lossrev.exhibits import Chart, Series, Table, line
from lossrev.exhibits.model import Column as Heading
from lossrev.exhibits.phrases import mid_sentence
from lossrev.figures import Figure
from lossrev.methods.triangle import Triangle
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.counts import UltimateCounts
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.development.inputs import TOPIC, Settings
from lossrev.reserves.development.links import ByAge, Development
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.pages import Page, Stub, figures_table, in_spans, page
from lossrev.reserves.references import see

_AVERAGES = {
    "weighted": "A weighted average is the ratio of the summed amounts.",
    "middle": "A middle average takes the latest years, less the highest and lowest.",
}
_OVERRIDDEN = "In a weighted average, a marked link ratio is weighted by its earlier amount."
_BETWEEN_AGES = {
    "share_developed": "on the share developed",
    "inverse_age": "against the inverse of age",
    "log_log": "on the logarithms of factor and age",
}
_RECENT_YEARS = 6


def exhibits(settings: Settings, stub: Stub, development: Factors) -> Iterator[Page]:
    losses = dict(settings)["losses"]  # a later topic's keys
    basis = "Losses and ALAE " + (
        "limited to the specific retention"
        if losses.triangles == "limited"
        else "before excess cover"
    )
    basis += ", with no other recoveries taken off" * losses.deduct_recoveries
    for exhibit, found in (
        ("incurred_factors", development.incurred),
        ("paid_factors", development.paid),
    ):
        notes = []
        if development.restated and found is development.incurred:
            there = see(development.restated.to_ultimate)
            notes = [f"The central estimate takes the restated factors in their place ({there})."]
        chart = _growth_chart(stub, found) if found.links else None
        amounts, factors = factor_tables(stub, found, notes=notes)
        yield page(exhibit, TOPIC.numbered[exhibit], amounts, chart, factors, subtitle=basis)
    if (adequacy := development.adequacy) and development.restated:
        detrended = "The latest average at each age, taken back to earlier years at the trend."
        times_open = "The restated average × the claims open at the same age."
        yield page(
            "case_adequacy",
            "Case reserves at the latest level of adequacy",
            figures_table("Assumption", [adequacy.trend]),
            diagnostic_table(stub, Diagnostic(adequacy.average_case, notes=[detrended])),
            diagnostic_table(stub, Diagnostic(adequacy.case, notes=[times_open])),
            subtitle="By the Berquist-Sherman method",
        )
        made = f"Paid losses plus restated case reserves ({see(adequacy.trend)})."
        tables = factor_tables(stub, development.restated, made)
        yield page("case_adequacy", "Restated incurred development factors", *tables)
    for title, shown in development.diagnostics.by_subject.items():
        tables = [diagnostic_table(stub, each) for each in shown]
        yield page("diagnostics", title, *tables, subtitle=basis)


def diagnostic_table(stub: Stub, found: Diagnostic) -> Table:
    title = f"{found.triangle.label}, by age in months"
    notes = [" ".join([*found.notes, *_averages(found.rows)])] if found.notes else []
    return stub.grid(title, found.triangle.columns, found.rows, notes=notes)


def _averages(rows: Sequence[ByAge]) -> list[str]:
    """What each kind of average among the rows is."""
    ids = [figure.id for row in rows for figure in row.values()]
    kinds = {id.rpartition(".")[2].partition("_")[0] for id in ids if ".benchmark." not in id}
    return [words for kind, words in _AVERAGES.items() if kind in kinds]


def factor_tables(
    stub: Stub, found: Development, made: str = "", notes: Sequence[str] = ()
) -> list[Table]:
    """`made` says how the triangle is worked out, if it is."""
    headings = {age: f"{age}–{age + STEP}" for age in found.selected}
    if found.selected and (tail := max(found.selected)) + STEP not in found.to_ultimate:
        headings[tail] = f"{tail}–ult."
    results = [found.selected, found.to_ultimate]
    rows = [*found.averages, *found.benchmarks]
    notes = [" ".join(_selecting(found)), *_earlier_tails(found), *notes]
    if not found.links:
        factors = Stub("Age in months", {}).grid("Factors", {}, rows, results, headings, notes)
        return [_listed(stub, found), factors]
    linking = ["A link ratio is the later amount over the earlier.", *_averages(found.averages)]
    if any(link.override for links in found.links.values() for link in links.values()):
        linking += [_OVERRIDDEN] * (_AVERAGES["weighted"] in linking)
    notes = [" ".join(linking), *notes]
    return [
        diagnostic_table(stub, Diagnostic(found.triangle, notes=[made] if made else [])),
        stub.grid("Link ratios and factors", found.links, rows, results, headings, notes),
    ]


def _selecting(found: Development) -> Iterator[str]:
    """Where the factors come from. One that is selected by judgment has its own mark and note."""
    names = {age: str(age) for age in found.to_ultimate}
    plain = {age: factor for age, factor in found.selected.items() if not factor.override}
    if any(age in found.links and not factor.source for age, factor in plain.items()):
        marked = len(plain) < len(found.selected)
        average = mid_sentence(found.averaging.label)
        fewer = ", or as many years as there are" * bool(found.averaging.latest)
        yield f"The selected factors{' with no mark' * marked} are the {average}{fewer}."
    if given := [age for age, factor in plain.items() if factor.source]:
        yield f"At {in_spans(given, names)} months the factor is not derived from the triangle."
    if none := [age for age in plain if age not in found.links and age not in given]:
        yield f"At {in_spans(none, names)} months no development is assumed."
    if found.selected:
        yield "A factor to ultimate is the selected factor × the next age's factor to ultimate."
    if stated := [age for age, factor in found.to_ultimate.items() if factor.source]:
        ages = f" at {in_spans(stated, names)} months" * bool(found.selected)
        yield f"The factors to ultimate{ages} are not derived from the amounts above."


def looked_up(found: Development, age: str) -> str:
    """The footnote to a column of factors to ultimate."""
    between = f"Between two ages, interpolated {_BETWEEN_AGES[found.off_age]}."
    return f"{see(found.to_ultimate)}, at {age}. {between}"


def _earlier_tails(found: Development) -> list[str]:
    """Last year's tail stands in the tail's column, though the triangle has grown since."""
    tail = max(found.to_ultimate)
    return [
        f"The prior tail ran from {tail - STEP} months to ultimate."
        for row in found.benchmarks
        if tail in row and row[tail].label == "Prior"
        if tail - STEP not in row and tail - 2 * STEP in row
    ]


def _listed(stub: Stub, found: Development) -> Table:
    """A diagonal or two with no history is a line for each year, not a triangle."""
    diagonals: dict[int, dict[int, tuple[str, Figure]]] = {}
    for age, column in found.triangle.columns.items():
        for year, amount in column.items():
            diagonals.setdefault(STEP * year + age, {})[year] = str(age), amount
    months = sorted(diagonals)
    headings = [Heading(stub.heading)]
    for month in months:
        group = "Latest" if month == months[-1] else f"{months[-1] - month} months earlier"
        headings += [Heading("Age in months", group), Heading(found.triangle.label, group)]
    lines = [
        line(name, *(cell for month in months for cell in diagonals[month].get(year, (None, None))))
        for year, name in stub.rows.items()
    ]
    return Table("As valued", headings, lines)


def count_tables(
    stub: Stub, counts: UltimateCounts, *triangles: Triangle[Figure] | None
) -> list[Table]:
    table = stub.table(
        "Claims at ultimate", counts.reported, counts.to_ultimate, counts.ultimate,
        counts.unreported, counts.closed, counts.open,
        footnotes={
            "to_ultimate": looked_up(counts.development, "the year's age"),
            "ultimate": "= <Reported> × <to_ultimate>",
            "unreported": "= <ultimate> − <Reported>",
            "open": "= <Reported> − <Closed>",
        },
    )  # fmt: skip
    grids = [Diagnostic(each, notes=made_of(each)) for each in triangles if each]
    return [table, *(diagnostic_table(stub, grid) for grid in (*grids, counts.disposal) if grid)]


def made_of(claims: Triangle[Figure]) -> list[str]:
    """A note for a triangle of claims that is not given."""
    if any(count.source for column in claims.columns.values() for count in column.values()):
        return []
    is_open = claims.label.startswith("Open")
    return ["Reported less closed claims." if is_open else "The sum of the types of claim."]


def factors_chart(factors: Factors) -> Chart:
    incurred = "Restated incurred" if factors.restated else "Incurred"
    both = {"Paid": factors.paid, incurred: factors.central_incurred}
    series = [Series(name, "line", list(found.to_ultimate.items())) for name, found in both.items()]
    note = "Ultimate losses are the losses so far × the factor, so at 1 nothing is left to come."
    if factors.restated:
        note += " The restated factors are from case reserves put at their latest adequacy."
    y_label = "Factor to ultimate (times losses so far)"
    return Chart("Development still to come", "Age in months", y_label, series, note=note)


def _growth_chart(stub: Stub, found: Development) -> Chart:
    """The latest years that have a history, each as a line."""
    grid, label = found.triangle.columns, found.triangle.label
    points = {
        y: [(age, column[y]) for age, column in grid.items() if y in column] for y in stub.rows
    }
    years = [year for year in points if len(points[year]) > 1][-_RECENT_YEARS:]
    series = [Series(stub.rows[year], "line", points[year]) for year in years]
    note = ""
    if len(years) < len(points):
        left_out = stub.named(points.keys() - years)
        note = f"{len(years)} of the {len(points)} years. The triangle also has {left_out}."
    title = f"{label} as they have grown"
    return Chart(title, "Age in months", f"{label}, in dollars", series, note=note)
