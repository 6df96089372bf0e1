"""One writer at a time. The system holds the lock, so it ends when its process is killed."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lossrev.figures import Source, refusal

_PATIENCE = 30  # seconds; a writer holds the lock only while it saves files that are already made
_PAUSE = 0.05
_BUSY = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Waits for its turn, and leaves no file behind."""
    deadline = time.monotonic() + _PATIENCE
    while (handle := _take(path)) is None:
        if time.monotonic() > deadline:
            cause = "another lossrev is writing here; try again when it has finished"
            raise refusal(Source(str(path.parent)), cause)
        time.sleep(_PAUSE)
    try:
        yield
    finally:
        # Windows deletes no open file. Elsewhere it must go while it is still held.
        if sys.platform == "win32":
            os.close(handle)
        with suppress(OSError):
            path.unlink()
        if sys.platform != "win32":
            os.close(handle)


def _take(path: Path) -> int | None:
    if path.is_symlink():
        path.unlink()
    try:
        handle = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:  # which Windows also says while the last writer deletes the file
        time.sleep(_PAUSE)
        handle = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(FileNotFoundError):
        if _hold(handle) and os.path.samestat(os.fstat(handle), path.stat()):
            return handle
    os.close(handle)
    return None


def _hold(handle: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _BUSY  # a drive that has no locks must still be usable
    return True
