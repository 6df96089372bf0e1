"""The command line: declares the flags, calls `api`, prints."""

import atexit
import errno
import gc
import os
import sys

from lossrev.cli.streams import guarded_streams

_INTERRUPTED = 130  # what a shell gives for Ctrl-C


def main(args: list[str] | None = None) -> None:
    # A run keeps nearly all that it makes, so looking for garbage would take a third of its time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every package for them
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy starts threads that only spin
    try:
        with guarded_streams():
            _run(sys.argv[1:] if args is None else args)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _run(args: list[str]) -> None:
    # Imported late, so that Ctrl-C is quiet from the start.
    from lossrev.cli.commands import run_command
    from lossrev.figures import InputError

    try:
        run_command(args)
    except InputError as error:
        from lossrev.api.errors import error_lines

        print(*error_lines(error), sep="\n", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        print(f"error: a working file cannot be written: {error.strerror}", file=sys.stderr)
        sys.exit(2)
