"""An output directory holds one result, and nothing of the user's is lost to it.

A record in the directory says which result that is, and what each file held when it was written.
"""

import json
import os
from collections.abc import Collection, Mapping
from hashlib import file_digest, sha256
from itertools import count
from pathlib import Path
from typing import NamedTuple

from lossrev.figures import Problem, Problems, Source
from lossrev.writing.places import is_among, is_plain_file
from lossrev.writing.swapping import naming, sole_writer

_RECORD = ".lossrev.json"
_LONGEST_RECORD = 10**6


class Result(NamedTuple):
    name: str  # as the user knows it: the title, and any what-if
    mark: str  # differs whenever anything in the files would


def write_result(
    out: Path,
    files: Mapping[str, bytes],
    result: Result,
    *,
    inputs: Collection[Path],
    usual: Collection[str],
) -> list[Problem]:
    """Returns warnings of what became of the files that were there.

    `usual` names the files that a reader would take for part of the result.
    """
    problems = Problems()
    for name in files:
        if is_among(out / name, inputs):
            problems.add(Source(str(out / name)), "is one of the inputs; choose another --out")
    problems.raise_any()

    result = result._replace(name=_printable(result.name))
    digests = {name: sha256(content).hexdigest() for name, content in files.items()}
    with sole_writer(out) as directory:
        before, written = _read_record(out)
        if before and before.name != result.name:
            problems.warn(Source(str(out)), f"held another result, now replaced: {before.name}")
        remove, rename = [], {}
        for name in dict.fromkeys([*files, *written, *usual]):
            path, place = out / name, Source(str(out / name))
            if not os.path.lexists(path) or is_among(path, inputs):
                continue
            if name not in files and name not in written:
                problems.warn(place, "is not from this build, and may show another result")
            elif name not in files and before == result:
                digests[name] = written[name]
            elif _digest(path) not in (written.get(name), digests.get(name)):
                rename[name] = _free_name(path)
                why = "was edited" if name in written else "is not known to be as lossrev wrote it"
                problems.warn(place, f"{why}, so it is kept as {rename[name]}")
            elif name not in files:
                remove.append(name)
                problems.warn(place, "is removed, since it showed an earlier result")
        record = json.dumps({**result._asdict(), "files": digests}, indent=1, sort_keys=True)
        # The record comes first, so that it covers whichever files a kill leaves.
        directory.replace({_RECORD: f"{record}\n".encode(), **files}, remove=remove, rename=rename)
    return problems.warnings


def _read_record(out: Path) -> tuple[Result | None, dict[str, str]]:
    """A record that is damaged is as none. It can speak only of files that lie beside it."""
    if not is_plain_file(out / _RECORD):
        return None, {}
    try:
        with (out / _RECORD).open("rb") as file:
            record = json.loads(file.read(_LONGEST_RECORD))
    except (OSError, ValueError, RecursionError):
        return None, {}
    match record:
        case {"name": str(name), "mark": str(mark), "files": dict(digests)}:
            present = {path.name for path in out.iterdir() if not path.is_dir()}
            if files := {file: str(digests[file]) for file in digests if file in present}:
                return Result(_printable(name), mark), files
    return None, {}


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _digest(path: Path) -> str:
    if not is_plain_file(path):
        return "not a file"
    with naming(path), path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def _free_name(path: Path) -> str:
    names = (f"{path.stem}.kept-{number}{path.suffix}" for number in count(1))
    return next(name for name in names if not os.path.lexists(path.with_name(name)))
