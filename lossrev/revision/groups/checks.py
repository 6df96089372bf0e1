"""A group's volume should be steady from year to year."""

from collections.abc import Hashable

from lossrev.figures import Figure
from lossrev.folder.description import Relations
from lossrev.revision.groups.calculation import Groups
from lossrev.revision.scope.leeway import THIN, series


def relations(groups: Groups, found: Relations) -> None:
    amounts: dict[Figure, Hashable] = {}
    for name, group in groups.groups.items():
        rows = {y: (v.premium, v.losses, v.claims) for y, v in group.experience.years.items()}
        found.neighbours += [series(column, THIN) for column in zip(*rows.values(), strict=True)]
        amounts |= {amount: (name, year) for year, row in rows.items() for amount in row}
    found.distinct.append(amounts)
