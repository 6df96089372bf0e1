"""One run of a folder: its figures, and each thing that is made from them when first wanted."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lossrev.api.computing import Computed, compute
from lossrev.api.flags import Pairs, Several, flag, pairs, texts
from lossrev.audit.explain import by_words, explain, find, how_read
from lossrev.audit.tie_out import in_a_sentence, tie_out
from lossrev.audit.warnings import find_warnings, unfollowed, unfollowed_warning
from lossrev.exhibits import Block, Document, Tie, as_filed
from lossrev.exhibits.departures import departed
from lossrev.figures import Figure, InputError, Kind, Problems, matching
from lossrev.folder.overrides import Erratum, Setting
from lossrev.folder.own_lines import LINES
from lossrev.glossary.finder import Finder
from lossrev.render import FORMATS, STEM
from lossrev.render.csv_files import figures_csv

if TYPE_CHECKING:
    from lossrev.audit.effects import Effects
    from lossrev.audit.review import Review


ALL_FORMATS, DEFAULT_NAME = tuple(FORMATS), STEM


class WhatIf(NamedTuple):
    """How a run departs from the folder's own: `--set`, `--corrected` and `--scenario`."""

    overrides: Mapping[str, Setting] = {}
    corrected: bool = False
    scenarios: Sequence[str | Path] = ()

    @classmethod
    def of_flags(cls, sets: Pairs, corrected: bool, scenarios: Several) -> WhatIf:
        with flag("--set"):
            return cls(pairs(sets, "ID=VALUE"), corrected, texts(scenarios))


def run_folder(folder: str, what_if: WhatIf | None = None) -> Run:
    """`folder` is a path or a bundled name."""
    return Run(compute(folder, *(what_if or WhatIf())))


class Run:
    """What the commands work with. `Filing` is its face to users, and promises much less."""

    def __init__(self, computed: Computed) -> None:
        self.computed = computed
        self.graph = computed.graph
        self.title = computed.settings.title

    @property
    def result(self) -> Figure:
        return self.computed.calculation.headline().result

    @property
    def banner(self) -> str:
        changes = "; ".join(self.computed.variation)
        return changes and f"What-if, not the folder's own result: {changes}"

    @cached_property
    def warnings(self) -> list[str]:
        idle = (unfollowed_warning(*each) for each in self.unfollowed.items())
        return [*self.computed.warnings, *find_warnings(self.graph), *idle]

    @cached_property
    def unfollowed(self) -> dict[Figure, list[str]]:
        calculation = self.computed.calculation
        return unfollowed(self.graph, calculation.filed(), calculation.left_behind(self.graph))

    @property
    def narrative_warnings(self) -> list[str]:
        """Known only once the narrative is written, which most commands never do."""
        return self._narrative[1] if self.computed.own_template else []

    @cached_property
    def ties(self) -> list[Tie]:
        folder, errata = self.computed.folder, self.computed.errata
        return tie_out(folder, self.graph, errata, what_if=bool(self.banner))

    @cached_property
    def tie_warnings(self) -> list[str]:
        """Those of printed.csv, which only an audit and a build read."""
        found = self.computed.folder.problems.warnings if self.ties else []
        return [text for text in map(str, found) if text not in self.warnings]

    @cached_property
    def effects(self) -> Effects:
        from lossrev.audit.effects import Effects

        return Effects(self.graph, self.result)

    @cached_property
    def review(self) -> Review:
        # Imported late: `figures` and `explain` must not wait for the checks.
        from lossrev.audit.acknowledgements import read_acknowledgements
        from lossrev.audit.checks import check_data
        from lossrev.audit.review import Review

        acknowledged = read_acknowledgements(self.computed.folder)
        effects = self.effects
        calculation = self.computed.calculation
        relations = calculation.relations()
        return Review(
            effects=effects,
            findings=check_data(relations, effects, what_if=bool(self.banner)),
            acknowledged=acknowledged,
            errata=self.computed.errata,
            shares=calculation.description().shares(),
            approaches=relations.approaches,
        )

    @cached_property
    def document(self) -> Document:
        from lossrev.api.base import base_of
        from lossrev.audit.sheets import Case, review_exhibit

        calculation, settings = self.computed.calculation, self.computed.settings
        ties = self.ties  # a fault in printed.csv is told before the slower work
        warnings = [*self.warnings, *self.narrative_warnings, *self.tie_warnings]
        exhibits, headline = calculation.exhibits(), calculation.headline()
        if settings.caution:
            headline = replace(headline, meaning=[*headline.meaning, settings.caution])
        differing = {} if self.banner else as_filed.differing(ties)
        case = Case(
            review=self.review,
            headline=headline,
            exhibits=exhibits,
            key_figures=calculation.description().outline().results,
            filed=calculation.filed(),
            ties=ties,
            is_what_if=bool(self.banner),
            folder=self.computed.folder,
            warnings=warnings,
        )
        cover = [
            *calculation.cover(),
            ("Prepared by", settings.prepared_by),
            ("Recomputes", settings.publication),
            ("Version of the inputs", self.computed.version),
        ]
        return Document(
            title=self.title,
            cover=[(name, fact) for name, fact in cover if fact],
            notice=settings.notice,
            banner=self.banner,
            warnings=warnings,
            version=self.computed.version,
            publication=settings.publication,
            headline=headline,
            narrative_title=calculation.narrative_title,
            narrative=list(as_filed.in_prose(self._narrative[0], differing)),
            exhibits=[*exhibits, review_exhibit(case)],
            graph=self.graph,
            ties=ties,
            differing=differing,
            tie_out=in_a_sentence(ties),
            finder=self._finder,
            figure_notes={f: [each.note for each in errata] for f, errata in self._noted.items()},
            base=base_of(self.computed),
        )

    def figures(self, pattern: str) -> list[Figure]:
        """By an id, a part of one, a pattern in which * is any text, or else by words."""
        known = self.graph.figures
        for each in (pattern, f"{pattern}.*", f"*{pattern}*"):
            if found := matching(known, each):
                return found
        return by_words(self._finder, pattern, "figures")

    def figures_csv(self, pattern: str) -> str:
        return figures_csv(self.figures(pattern))

    def find(self, id_or_value: str) -> list[Figure]:
        return find(self.graph, id_or_value) or by_words(self._finder, id_or_value, "explain")

    def meanings(self, words: str) -> list[str]:
        """What the words are taken for, unless they are a part of an id."""
        of_an_id = matching(self.graph.figures, f"*{words}*")
        return [] if of_an_id else how_read(self.graph, words)

    def has_value(self, text: str) -> bool:
        return text not in self.graph.figures and bool(find(self.graph, text))

    @cached_property
    def _finder(self) -> Finder:
        noted = {f: [f"{e.name} {e.title}" for e in errata] for f, errata in self._noted.items()}
        calculation = self.computed.calculation
        return Finder(self.graph, self.result, calculation.filed(), noted, calculation.subjects())

    def explain(self, figure: Figure, depth: int | None) -> str:
        return explain(figure, depth, self.ties, self._noted)

    def build(
        self, out: Path | None, formats: Iterable[str], stem: str = STEM
    ) -> tuple[list[Path], list[str]]:
        """The files written, and warnings of what became of those that were there."""
        from lossrev.render.output import write_build  # most commands write nothing
        from lossrev.writing import check_links

        if out is None:
            out = Path("build", self.computed.folder.path.resolve().name)
            check_links(out, top=Path())  # the user did not choose this place
        names = [name.strip().lower() for each in texts(formats) for name in each.split(",")]
        written, warnings = write_build(self.document, self.computed.folder, out, names, stem)
        return written, list(map(str, warnings))

    @cached_property
    def _noted(self) -> dict[Figure, list[Erratum]]:
        """The errata that concern a figure without overriding it."""
        notes: dict[Figure, list[Erratum]] = {}
        for erratum in self.computed.errata:
            for figure in erratum.figures:
                if not erratum.overrides(figure):
                    notes.setdefault(figure, []).append(erratum)
        return notes

    @cached_property
    def _narrative(self) -> tuple[list[Block], list[str]]:
        from lossrev.exhibits.narrative import Narrator  # Jinja is slow to import

        computed = self.computed
        variables = {
            "filing": computed.calculation,
            "settings": computed.settings,
            "figures": self.graph.figures,
            "selections": departed(self.graph, Kind.SELECTED),
            "judgments": {each.selection.name: each for each in self.effects.judgments},
            "errata": departed(self.graph, Kind.CARRIED, Kind.INFERRED),
            "what_ifs": departed(self.graph, Kind.SET),
            "left_behind": list(dict.fromkeys(chain(*self.unfollowed.values()))),
            "files": [LINES] * computed.folder.has(LINES)
            + sorted(table.file for table in computed.folder.tables if table.layout.keys),
            "version": computed.version,
        }
        name, own, problems = computed.calculation.template, computed.own_template, Problems()
        narrator = Narrator(name, variables, computed.calculation.paragraphs)
        try:
            blocks = narrator.own(own.file, own.text, problems) if own else narrator.standard()
        except InputError as error:
            if not own or own.file == name:
                raise
            # Under this name the file was once passed over, and its folder must still build.
            for each in error.problems:
                problems.warn(each.source, f"{each.cause}; the standard narrative is used")
            blocks = narrator.standard()
        return blocks, list(map(str, problems.warnings))
