"""Writing a new folder: nothing is overwritten, and a failure leaves nothing behind."""

from collections.abc import Mapping
from pathlib import Path

from lossrev.bundled import FILINGS
from lossrev.figures import Source, refusal, unknown
from lossrev.writing import is_working_file, sole_writer

STARTERS = {"revision": "example", "blended": "example-blended", "reserves": "trusts/example"}


def starter(kind: str) -> dict[str, bytes]:
    kind = next((name for name, folder in STARTERS.items() if folder == kind), kind)
    if kind not in STARTERS:
        raise refusal(Source("--kind"), unknown("kind", kind, STARTERS))
    folder = FILINGS / STARTERS[kind]
    paths = sorted([*folder.glob("*.toml"), *folder.glob("data/*.csv")])
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write_folder(target: Path, files: Mapping[str, bytes]) -> None:
    """`target` must be new, or an empty directory."""
    _check_empty(target)
    with sole_writer(target) as directory:
        _check_empty(target)  # again, now that nobody else can fill it
        directory.replace(files)


def _check_empty(target: Path) -> None:
    try:
        taken = target.exists() and not (
            target.is_dir() and all(map(is_working_file, target.iterdir()))
        )
    except OSError as error:
        raise refusal(Source(str(target)), f"cannot be written: {error.strerror}") from None
    if taken:
        cause = "this exists already, and is never overwritten; name a new or empty directory"
        raise refusal(Source(str(target)), cause)
