"""Which of a workbook's sheets hold the table."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Source, refusal
from lossrev.tables.csv_rows import Line
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading
from lossrev.tables.stacked import Top, find_top

EVERY_SHEET = "*"  # which no sheet can be named
_LEAST_HEADINGS = 3


def chosen_tabs(
    tops: Mapping[str, Sequence[Line]], file: str, is_heading: IsHeading, reading: Reading
) -> dict[str, Top]:
    """Each with its header, from the first rows of each sheet."""
    headers = {name: find_top([row for _, row in top], is_heading) for name, top in tops.items()}
    if not headers:
        raise refusal(Source(file), "the file is empty")
    counts = {name: sum(map(is_heading, top.headings)) for name, top in headers.items()}
    chosen = [name for name in headers if counts[name] >= _LEAST_HEADINGS]
    chosen = chosen or [max(counts, key=counts.__getitem__)]
    if chosen[1:] and reading.sheet != EVERY_SHEET:
        cause = f"{len(chosen)} sheets look like loss runs; {reading.advice('sheet', *chosen[:10])}"
        raise refusal(Source(file), f'{cause}, or --sheet "{EVERY_SHEET}" to read them all')
    return {name: headers[name] for name in chosen}
