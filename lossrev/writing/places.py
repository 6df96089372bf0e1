"""Where lossrev does not write."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lossrev.figures import Source, refusal
from lossrev.folder.folder import SETTINGS


def check_links(directory: Path, top: Path | None = None) -> None:
    """Refuses a way that leaves a filing's folder, or `top`, by a link.

    Whoever sent the folder may have made the link. Any other link is the user's own.
    """
    for step in (*reversed(directory.parents), directory):
        if step.name in ("", ".."):
            continue
        start, end = _real(step.parent), _real(step)
        if end.parent == start:
            continue
        bounds = [each for each in (start, *start.parents) if _is_folder(each)]
        if not all(end.is_relative_to(each) for each in [*bounds, *([_real(top)] if top else [])]):
            cause = f"is a link to {end}; to write there, name that place itself"
            raise refusal(Source(str(step)), cause)


def check_not_data(directory: Path, folder: Path) -> None:
    """Refuses the data/ of any filing, and wherever a link has put that of `folder`."""
    real = _real(directory)
    for each in (real, *real.parents):
        owners = [folder, each.parent] if _is_folder(each.parent) else [folder]
        if is_among(each, [owner / "data" for owner in owners]):
            cause = "a build never writes into a folder's data/; choose another --out"
            raise refusal(Source(str(directory)), cause)


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Under any spelling, and through any link."""
    for other in others:
        with suppress(OSError):
            if path.samefile(other):
                return True
    return False


def is_plain_file(path: Path) -> bool:
    return not path.is_symlink() and path.is_file()


def _is_folder(path: Path) -> bool:
    return os.path.lexists(path / SETTINGS)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike resolve(), it bears a link that leads to itself
