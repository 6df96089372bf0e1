"""The reviewer's questions answered for one folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lossrev.audit.acknowledgements import Acknowledgement
from lossrev.audit.checks import Ranked
from lossrev.audit.effects import Effects
from lossrev.audit.wording import as_change
from lossrev.figures import Figure
from lossrev.folder.description import Approach
from lossrev.folder.overrides import Erratum


@dataclass(frozen=True)
class Review:
    effects: Effects
    findings: Sequence[Ranked]
    acknowledged: Mapping[str, Acknowledgement]
    errata: Sequence[Erratum]
    shares: Sequence[Sequence[Figure]]
    approaches: Sequence[Approach]

    @property
    def new(self) -> list[Ranked]:
        return [each for each in self.findings if each.finding.mark not in self.acknowledged]

    @property
    def known(self) -> list[Ranked]:
        return [each for each in self.findings if each.finding.mark in self.acknowledged]

    @property
    def unmatched(self) -> list[str]:
        """Acknowledged marks that no finding has: the slip is mended, or its values changed."""
        marks = {each.finding.mark for each in self.findings}
        return [mark for mark in self.acknowledged if mark not in marks]

    @property
    def in_a_sentence(self) -> str:
        count, new = len(self.findings), len(self.new)
        if not count:
            return "The data checks found nothing."
        state = f"{count - new:,} acknowledged, {new:,} not acknowledged"
        return f"The data checks have {count:,} finding{'s' * (count > 1)}: {state}."

    def effect(self, ranked: Ranked) -> str:
        return as_change(ranked.effect, self.effects.target).lstrip("+")

    def description(self, ranked: Ranked) -> str:
        """What looks wrong, and what it could do."""
        moves = f"move by {self.effect(ranked)}" if ranked.effect else "not move"
        outcome = moves if ranked.effect.is_finite() else "have no value"
        text, supposing = ranked.finding.text, ranked.finding.supposing
        return f"{text} {supposing}, the result would {outcome}." if supposing else text

    def state(self, ranked: Ranked) -> str:
        found = self.acknowledged.get(ranked.finding.mark)
        return f"Acknowledged: {found.reason}" if found else "Not acknowledged."
