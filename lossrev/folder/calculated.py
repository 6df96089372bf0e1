"""What every kind of folder does with its topics' results in the same way."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from lossrev.figures import Figure, matching
from lossrev.folder.description import Relations
from lossrev.folder.topics import Results

if TYPE_CHECKING:
    from lossrev.folder.draft import Draft


class Calculated:
    def __init__(self, results: Results) -> None:
        self._results = results
        self.own_lines = results.own_lines

    @property
    def paragraphs(self) -> Mapping[str, str]:
        return self._results.flow.paragraphs()

    def filed(self) -> set[Figure]:
        topics = self._results.flow.topics
        return {line.figure for line in self.own_lines} | {
            figure
            for name, own in self._results.figures.items()
            for pattern in topics[name].filed
            for figure in matching(own, pattern)
        }

    def subjects(self) -> Mapping[Figure, str]:
        return {}

    def relations(self) -> Relations:
        found = Relations()
        list(self._results.each("checks", found=found))
        return found

    def roll(self, draft: "Draft", figures: Mapping[str, Figure]) -> None:
        from lossrev.folder.rolling import roll  # only `new` needs to edit TOML

        roll(draft, self._results, figures)
