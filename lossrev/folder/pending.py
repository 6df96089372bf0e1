"""What a folder still waits for: values to be filled in, and judgments to be reviewed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from lossrev.figures import Problem
from lossrev.folder.folder import SETTINGS, FolderSettings
from lossrev.folder.overrides import Selection
from lossrev.tables.spellings import VALUE_NEEDED
from lossrev.tables.table import EMPTY_CELL

SELECTIONS = "selections.toml"


def unreviewed(settings: FolderSettings, selections: Iterable[Selection]) -> list[str]:
    """A warning for each thing that was kept from last year and is still marked."""
    notes = [
        f"{settings.as_written['to_review'].at(name)}: {note} Then delete this entry."
        for name, note in settings.to_review.items()
    ]
    return notes + [
        f"{entry.source}: '{entry.title}' is last year's selection. "
        "Confirm or change it, then delete its to_review line."
        for entry in selections
        if entry.to_review
    ]


def is_pending(problem: Problem) -> bool:
    return problem.cause in (EMPTY_CELL, VALUE_NEEDED)


def condensed(problems: Sequence[Problem]) -> list[str]:
    """One message a problem; but several missing values come last, a run of lines at a time."""
    pending = [problem for problem in problems if is_pending(problem) and problem.source.line]
    if len(pending) < 2:
        return list(map(str, problems))
    keys: dict[str, dict[int, list[str]]] = {}
    for problem in pending:
        file, line, key = problem.source
        keys.setdefault(file, {}).setdefault(line or 0, []).append(key)
    listed = set(pending)
    messages = [str(problem) for problem in problems if problem not in listed]
    for file in sorted(keys, key=lambda file: (file != SETTINGS, file)):
        for first, last, names in _runs(sorted(keys[file].items())):
            lines = f"line {first}" if first == last else f"lines {first} to {last}"
            what = VALUE_NEEDED if first == last and len(names) == 1 else "values are needed here"
            messages.append(f"{file} {lines}, {', '.join(names)}: {what}")
    return [*messages, f"{len(pending):,} values are still needed in all"]


def _runs(lines: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, int, list[str]]]:
    """Neighbouring lines that lack the same columns."""
    alike = groupby(enumerate(lines), key=lambda each: (each[1][0] - each[0], each[1][1]))
    for (_, names), run in alike:
        numbers = [line for _, (line, _) in run]
        yield numbers[0], numbers[-1], names
