"""Next year's development data: one more diagonal, and the tails moved on."""

from lossrev.folder.draft import Draft, as_shown, grouped, like
from lossrev.revision.development.calculation import Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.development.inputs import PAIRS, PRIOR_TAILS, TAIL, TRIANGLES

_PATTERN = Key._fields


def roll(draft: Draft, development: Patterns) -> None:
    _diagonal(draft)
    _lost_links(draft)
    _tails(draft, development)


def _diagonal(draft: Draft) -> None:
    """One more diagonal. No pattern gains a report, so that its tail starts where it did."""
    for own in grouped(draft.rows(PAIRS), *_PATTERN, "report").values():
        year = max(row["year"] for row in own) + 1
        draft.add(PAIRS, [like(PAIRS, own[0], year=year)])
    for own in grouped(draft.rows(TRIANGLES), *_PATTERN).values():
        # A year and its report add to the same number all along a diagonal.
        diagonal = max(row["year"] + row["report"] for row in own) + 1
        reports = range(max(row["report"] for row in own), 0, -1)
        draft.add(
            TRIANGLES,
            (like(TRIANGLES, own[0], year=diagonal - n, report=n) for n in reports),
        )


def _lost_links(draft: Draft) -> None:
    """A link that a publication's copy lost was excluded for want of it. Ask for its amounts."""
    toml = draft.settings
    for row in draft.rows(PAIRS) if draft.published else ():
        if "link" in row or {"earlier", "later"} <= row.keys():
            continue
        keys = ["development", *(row[key] for key in _PATTERN), "exclude"]
        for at, each in enumerate(toml.get(keys) or ()):
            if (each.get("report"), each.get("year")) == (row["report"], row["year"]):
                toml.remove([*keys, at])
                break
        if not toml.get(keys):
            toml.remove(keys)


def _tails(draft: Draft, development: Patterns) -> None:
    """Each window moves on a year. One that lands on another's years takes its amounts."""
    rows, moved = draft.rows(TAIL), []
    for own in grouped(rows, *_PATTERN).values():
        windows = grouped(sorted(own, key=lambda row: row["year"]), "window")
        by_years = {tuple(row["year"] for row in each): each for each in windows.values()}
        for (number,), window in sorted(windows.items()):
            known = by_years.get(tuple(row["year"] + 1 for row in window))
            blank = [like(TAIL, row, year=row["year"] + 1) for row in window]
            moved += [row | {"window": number} for row in known or blank]
    rows[:] = moved
    tails = {tuple(key): pattern.tail for key, pattern in development.items() if pattern.tail}
    for row in draft.rows(PRIOR_TAILS):
        if tail := tails.get(tuple(row[key] for key in _PATTERN)):
            row["factor"] = as_shown(tail)
