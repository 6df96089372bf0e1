"""How much a file may hold: far more than any filing needs, and little enough to refuse quickly."""

from lossrev.figures import InputError, Source, refusal

MOST_BYTES = 25_000_000
MOST_UNPACKED_BYTES = 100_000_000  # of a workbook or a Parquet file
MOST_TOML_CHARACTERS = 2_000_000
MOST_ROWS = 250_000
MOST_LINES = 2_500_000  # with the empty ones, of which Excel can save a million
MOST_COLUMNS = 1_000
MOST_CELLS = 5_000_000  # rows times the widest row
MOST_AGES = 1_000
_MOST_PACKING = 200  # real data packs to a fifth or a thirtieth of its size


def too_large(file: str, how: str) -> InputError:
    return refusal(Source(file), f"{how}, which is the limit; keep only what is to be read")


def check_packing(file: str, packed: int, unpacked: int) -> None:
    """A loss run may be huge, but a small file must not keep the machine busy for an hour."""
    if unpacked > max(MOST_UNPACKED_BYTES, _MOST_PACKING * packed):
        raise too_large(file, f"unpacks to more than {_MOST_PACKING} times its size")
