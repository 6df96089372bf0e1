"""Writing files so that the user loses nothing. Every command writes through here."""

from lossrev.writing.places import check_links, check_not_data, is_among
from lossrev.writing.results import Result, write_result
from lossrev.writing.swapping import is_working_file, sole_writer

__all__ = [
    "Result",
    "check_links",
    "check_not_data",
    "is_among",
    "is_working_file",
    "sole_writer",
    "write_result",
]
