"""What the reader of a large table must be told of its columns."""

from collections.abc import Collection, Mapping, Sequence

from lossrev.figures import record


@record
class Places:
    """Places in the header. A row of data has both its `key` and the date that it is `dated_by`."""

    key: Sequence[int]  # its parts, of which only the first is needed
    dated_by: int
    dates: Mapping[str, int]  # by the name that each is to have
    optional_dates: Collection[str]
    subtotals_by: str  # a total may be of the rows that share this date
    amounts: Sequence[int]
    used: Sequence[int]
