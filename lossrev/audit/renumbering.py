"""Lists whose ids go by position, lined up by what each entry is.

A rate change added before the others makes change_1 into change_2. By id, all would differ.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from lossrev.audit.wording import several
from lossrev.figures import Figure, Kind, record
from lossrev.folder.description import Numbered

_POSITION = re.compile(r"_\d+\b")


@record
class Renumbering:
    cause: str
    prefix: str
    entries: tuple[str, ...]  # how the ids of each entry begin, on either side
    kept: Mapping[str, str]  # those of the second side that the first has too, and where

    def entry_of(self, id: str) -> str | None:
        return next((entry for entry in self.entries if id.startswith(entry)), None)

    def is_working(self, id: str) -> bool:
        """A step such as level_2, whose id means something else on the other side."""
        return id.startswith(self.prefix) and not self.entry_of(id) and bool(_POSITION.search(id))

    def earlier_id(self, id: str) -> str | None:
        """What the first side calls a figure of the second."""
        if entry := self.entry_of(id):
            return self.kept[entry] + id.removeprefix(entry) if entry in self.kept else None
        return None if self.is_working(id) else id

    def explains(self, old: Figure, new: Figure) -> bool:
        """Whether two figures of one id have different rules only because the list changed."""
        if self.earlier_id(new.id) != new.id:
            return True
        reads_it = any(self.entry_of(each.id) for each in (*old.operands, *new.operands))
        return old.kind is new.kind is Kind.COMPUTED and (
            new.id.startswith(self.prefix) or reads_it
        )


def renumberings(before: Sequence[Numbered], after: Sequence[Numbered]) -> Iterator[Renumbering]:
    earlier = {each.prefix: each for each in before}
    for new in after:
        if (old := earlier.get(new.prefix)) and (found := _lined_up(old, new)):
            yield found


def _lined_up(old: Numbered, new: Numbered) -> Renumbering | None:
    was, now = list(old.entries), list(new.entries)
    matcher = SequenceMatcher(None, [*old.entries.values()], [*new.entries.values()], False)
    kept: dict[str, str] = {}
    for _, start, end, first, last in matcher.get_opcodes():
        if end - start == last - first:  # the same entries, or as many edited in place
            kept.update(zip(now[first:last], was[start:end], strict=True))
    news = [f"{old.entries[entry]} removed" for entry in was if entry not in kept.values()]
    news += [f"{new.entries[entry]} added" for entry in now if entry not in kept]
    if not news and old.rules == new.rules:
        return None
    cause = f"{new.title}: {several(news, ', ') or 'applied in another way'}"
    return Renumbering(cause=cause, prefix=new.prefix, entries=(*was, *now), kept=kept)
