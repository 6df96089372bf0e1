"""What the commands that take a folder say before anything else."""

import sys

from lossrev.api.run import Run, WhatIf, run_folder
from lossrev.cli.results import note, warn


def announced_run(
    folder: str,
    sets: list[str] | None,
    corrected: bool,
    scenarios: list[str] | None,
    as_csv: bool = False,
) -> Run:
    run = run_folder(folder, WhatIf.of_flags(sets, corrected, scenarios))
    announce(run, as_csv)
    return run


def announce(run: Run, as_csv: bool) -> None:
    """Say if it is a what-if, and put its warnings on standard error."""
    if run.banner:
        print(run.banner, file=sys.stderr if as_csv else sys.stdout)
    note(map(str, run.computed.folder.problems.notes))
    warn(run.warnings)
