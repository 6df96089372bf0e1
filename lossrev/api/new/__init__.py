"""lossrev.new: a starter on invented data, or the next year of a folder."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from lossrev.api.flags import directory_of, flag, text
from lossrev.api.new.writing import starter, write_folder
from lossrev.figures import InputError, Problem, Source, refusal


@dataclass(frozen=True)
class NewFolder:
    """It serves as a path too, so `lossrev.load` takes it."""

    path: Path
    left_behind: list[str]  # last year's files that have no part in it
    to_review: int  # how many entries of its TOML files are so marked

    def __fspath__(self) -> str:
        return str(self.path)


def new(
    directory: str | PathLike[str],
    *,
    from_: str | PathLike[str] | None = None,
    kind: str | None = None,
) -> NewFolder:
    """Write a folder into a new or empty directory, as `lossrev new` does.

    `from_` is last year's folder, by its path or a bundled name. Without it, `kind` chooses the
    starter: "revision", the default; "blended", a revision with stated factors; or "reserves".

    >>> lossrev.new("filings/2009", from_="2008")
    """
    with flag("new"):
        path = directory_of(directory)
    if from_ is None:
        write_folder(path, starter("revision" if kind is None else str(kind)))
        return NewFolder(path=path, left_behind=[], to_review=0)

    from lossrev.api.computing import compute  # late, since a starter needs no engine
    from lossrev.api.new.rolling import roll_forward

    with flag("--from"):
        source = text(from_)
    try:
        last_year = compute(source, {}, corrected=False)
    except InputError as error:
        first = Problem(Source(source), "only a folder that builds can be rolled forward")
        found = error.problems[0].source.file != source
        raise InputError([first] * found + list(error.problems)) from None
    if kind not in (None, last_year.settings.kind):
        raise refusal(Source("--kind"), f"{source} is of the kind '{last_year.settings.kind}'")
    rolled = roll_forward(last_year)
    write_folder(path, rolled.files)
    return NewFolder(path=path, left_behind=rolled.left_behind, to_review=rolled.to_review)
