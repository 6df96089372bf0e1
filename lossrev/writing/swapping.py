"""Putting several files into a directory: all of them, or none."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from lossrev.figures import Source, refusal
from lossrev.writing.lock import locked
from lossrev.writing.places import check_links, is_plain_file

_LOCK = ".lossrev-lock"
_STAGING = ".lossrev-writing"
_FIRST_RELEASE_STAGING = re.compile(r"\.building-[a-z0-9_]{8}")


def is_working_file(path: Path) -> bool:
    """Whether a writer, at work or killed, put this here."""
    return path.name in (_LOCK, _STAGING) or bool(_FIRST_RELEASE_STAGING.fullmatch(path.name))


@contextmanager
def sole_writer(path: Path) -> Iterator["Directory"]:
    """The directory, made if need be, locked, and cleared of what a killed writer left."""
    with naming(path), ExitStack() as undo:
        check_links(path)
        _make(path, undo)
        with locked(path / _LOCK):
            for left in list(path.iterdir()):
                if is_working_file(left) and left.name != _LOCK:
                    _clear(left)
            yield Directory(path)
        undo.pop_all()


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Blames a failure on the file that the user knows, and not on one of ours."""
    try:
        yield
    except OSError as error:
        path = path.parent if path.name.startswith(".lossrev") else path
        cause = f"cannot be written: {error.strerror or error}"
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113
            cause += "; if it is open in another program, close it"
        raise refusal(Source(str(path)), cause) from None


class Directory:
    def __init__(self, path: Path) -> None:
        self.path = path

    def replace(
        self,
        files: Mapping[str, bytes],
        *,
        remove: Iterable[str] = (),
        rename: Mapping[str, str] | None = None,
    ) -> None:
        """Renames, removes and writes as one step. A failure or Ctrl-C undoes it.

        Every old file leaves before the first new one comes, so even a kill leaves no mixture.
        The first of `files` is the last to leave and the first to come.
        """
        staging = self.path / _STAGING  # not by mkdtemp, whose files only their owner may open
        leaving = {name: self.path / new_name for name, new_name in (rename or {}).items()}
        for at, name in enumerate([*remove, *reversed(list(files))]):
            if name not in leaving and os.path.lexists(self.path / name):
                leaving[name] = staging / f"old-{at}"
        coming = {name: staging / "new" / name for name in files}
        for name in leaving:
            _check_replaceable(self.path / name)

        with ExitStack() as undo:
            undo.callback(shutil.rmtree, staging, ignore_errors=True)
            for name, content in files.items():
                with naming(self.path / name):
                    _make((self.path / name).parent, undo)
                    coming[name].parent.mkdir(parents=True, exist_ok=True)
                    coming[name].write_bytes(content)
            _move_all(
                [(self.path / name, self.path / name, to) for name, to in leaving.items()]
                + [(self.path / name, staged, self.path / name) for name, staged in coming.items()]
            )
            undo.pop_all()
        shutil.rmtree(staging, ignore_errors=True)


def _check_replaceable(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        raise refusal(Source(str(path)), "cannot be written: a directory has this name")
    if is_plain_file(path):
        with naming(path):
            path.open("r+b").close()  # Excel locks an open workbook: find out now


def _move_all(moves: list[tuple[Path, Path, Path]]) -> None:
    """Each move is the user's file, where it is, and where it goes."""
    try:
        for file, origin, target in moves:
            with naming(file):
                origin.replace(target)
    except BaseException:
        # By what is on the disk, since Ctrl-C can fall between a move and any note of it.
        for file, origin, target in reversed(moves):
            if os.path.lexists(target) and not os.path.lexists(origin):
                try:
                    shutil.move(target, origin)
                except OSError as error:
                    cause = f"cannot be written, nor put back: {error.strerror}"
                    advice = f"{file.parent} now lacks some files, so run this again"
                    raise refusal(Source(str(file)), f"{cause}; {advice}") from None
        raise


def _make(directory: Path, undo: ExitStack) -> None:
    for each in (*reversed(directory.parents), directory):
        if not each.is_dir():
            if each.is_file():
                raise refusal(Source(str(each)), "cannot be written: it is a file, not a directory")
            each.mkdir(exist_ok=True)
            undo.callback(_remove_if_empty, each)


def _remove_if_empty(directory: Path) -> None:
    with suppress(OSError):
        directory.rmdir()


def _clear(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink()
