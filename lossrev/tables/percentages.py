"""A percentage is a percentage however it is shown: by a sign, a cell's format or a heading.

The first two reach here alike, as the text 5%, and are never divided again.
"""

from collections.abc import Mapping
from decimal import Decimal
from statistics import median_low

from lossrev.figures import Problems, Source
from lossrev.tables.cells import Cells
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, says_percent
from lossrev.tables.table import NUMBER, Layout

_FACTORS = Decimal("0.8"), Decimal("1.25")
_TO_SETTLE = "If so, write each number with its % sign. If not, take the percent out of the heading"


def read_percentages(
    cells: Cells,
    headings: Mapping[str, str],
    title: str,
    source: Source,
    layout: Layout,
    reading: Reading,
    problems: Problems,
) -> None:
    """Put each number on its column's scale: 5% is 0.05, or 5 in a column that is out of 100."""
    parsers = {**layout.keys, **layout.columns, **layout.optional}
    for column, heading in headings.items():
        is_percent = says_percent(heading)
        may_be = column in layout.out_of_100 or (column in layout.ratios and says_percent(title))
        if parsers.get(column) is not NUMBER or not (is_percent or may_be):
            continue
        values, texts = cells.values[column], cells.texts[column]
        numbers = [at for at, value in enumerate(values) if isinstance(value, Decimal)]
        if column in layout.out_of_100:
            for at in numbers:
                values[at] = _shifted(values[at], 2) if "%" in texts[at] else values[at]
            continue
        bare = {at: values[at] for at in numbers if "%" not in texts[at]}
        if not any(bare.values()):
            continue
        example = next(filter(None, bare.values()))
        if not is_percent:  # a title may speak of any column, or of none
            said = f"the title says percent, but {example:f} under '{brief(heading)}' is read as"
            problems.warn(source, f"{said} it stands; if it is in percent, add % to that heading")
            continue
        divides, remark = _reading(column, list(bare.values()), layout, reading)
        say = problems.warn if remark else problems.note
        link, read_as = ("so", f"{example:f}%") if divides else ("but", "it stands")
        said = f"'{brief(heading)}' says percent, {link} {example:f} is read as {read_as}"
        say(source, said + remark)
        if divides:
            cells.texts[column] = [text + "%" * (at in bare) for at, text in enumerate(texts)]
            for at, value in bare.items():
                values[at] = _shifted(value, -2)


def _reading(
    column: str, numbers: list[Decimal], layout: Layout, reading: Reading
) -> tuple[bool, str]:
    """Whether numbers with no sign follow their heading, and what is in doubt, if anything."""
    if column not in layout.ratios:
        return False, ", since this column is one of amounts"
    declared = layout.declared.get(column)
    if declared and declared.bounds and not all(map(declared.bounds.holds, numbers)):
        return True, ""
    sizes = [abs(number) for number in numbers if number]
    # Ten times the usual size is as far from it as a tenth, which is what dividing would leave.
    too_small = (median_low(sizes) if reading.table else max(sizes)) < 10 * layout.ratios[column]
    like_factors = all(_FACTORS[0] < number < _FACTORS[1] for number in numbers)
    if reading.table and too_small:  # a folder that gave the right result must go on doing so
        return False, f". Is a hundredth of that meant? {_TO_SETTLE}"
    could_stand = reading.table and declared and declared.bounds and max(sizes) < 1
    if too_small or like_factors or could_stand:
        return True, f". Is that meant? {_TO_SETTLE}"
    return True, ""


def _shifted(number: Decimal, places: int) -> Decimal:
    return Decimal(f"{number.scaleb(places):f}")
