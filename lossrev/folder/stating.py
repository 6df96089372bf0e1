"""A result is derived from data, or else stated with its source. Its id is the same either way."""

from lossrev.figures import Ledger
from lossrev.folder.folder import SETTINGS
from lossrev.folder.sections import Stating


def cite_stated(book: Ledger, settings: Stating) -> None:
    """The source at the top of filing.toml serves each stated value that has none nearer."""
    asked = set()
    for figure in book.figures.values():
        if figure.cited == "" and figure.source:
            figure.cited, place = settings.cited, figure.source
            is_key = place.file.endswith(".toml")
            group = place.file, place.key.partition(".")[0] * is_key
            if not figure.cited and group not in asked:
                asked.add(group)
                own = 'source = "..." to its table' if is_key else "a column `source`"
                cause = (
                    f"a stated value needs its source: add {own}, or one to the top of {SETTINGS}"
                )
                book.problems.add(place, cause)
