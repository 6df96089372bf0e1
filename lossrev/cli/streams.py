"""Standard output and error, when the reader has gone or the disk is full."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

_CLOSED_PIPE = {errno.EPIPE, errno.EINVAL} if sys.platform == "win32" else {errno.EPIPE}


class _Stream:
    """Drops what it cannot write, so that the command still ends with its own verdict."""

    def __init__(self, stream: TextIO | None) -> None:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows would use a code page
        self._stream = stream or io.StringIO()
        self.failure = ""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        if error.errno not in _CLOSED_PIPE:
            self.failure = error.strerror or str(error)
        # Or Python would try the unwritten text again as it exits, and complain.
        with suppress(OSError), io.FileIO(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        self._stream = io.StringIO()


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A closed pipe changes nothing. Output that is lost in any other way is exit status 2."""
    out, err = _Stream(sys.stdout), _Stream(sys.stderr)
    with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
        try:
            yield
        finally:
            out.flush()
            if out.failure:
                err.write(f"error: standard output: cannot be written: {out.failure}\n")
            err.flush()
            if out.failure or err.failure:
                sys.exit(2)
