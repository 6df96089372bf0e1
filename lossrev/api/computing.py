"""From a folder to a settled graph, for any kind of folder."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from lossrev.api.own_template import OwnTemplate, find_template
from lossrev.audit.outlived import warn_of_outlived
from lossrev.exhibits import Exhibit, Headline, listed
from lossrev.figures import (
    Departure,
    Figure,
    Graph,
    InputError,
    Kind,
    Ledger,
    Problems,
    Source,
    record,
    refusal,
    settle,
    unknown,
)
from lossrev.folder import Folder, FolderSettings, validate
from lossrev.folder.description import Description, Relations
from lossrev.folder.overrides import (
    Erratum,
    ErratumEntry,
    Selection,
    Setting,
    apply_errata,
    apply_rounding,
    apply_selections,
    apply_setting,
    once_all_figures_exist,
    read_entries,
)
from lossrev.folder.own_lines import OwnLines
from lossrev.folder.pending import SELECTIONS, unreviewed
from lossrev.folder.scenario import Scenario, read_scenario, without_lapsed, without_lapsed_rounding
from lossrev.folder.unused import unused

if TYPE_CHECKING:
    from lossrev.folder.draft import Draft

# Each kind is a package with `Settings` (filing.toml), `TABLES` (data/) and `compute`.
KINDS = {"revision": "lossrev.revision", "reserves": "lossrev.reserves"}
ERRATA = "errata.toml"
WHAT_IF = Departure(Kind.SET, "set", "Set for this run", "", Source("--set"))


class Calculation(Protocol):
    """What a kind's `compute(book, folder, settings)` returns. Its methods need settled values."""

    own_lines: OwnLines

    @property
    def template(self) -> str:
        """The narrative's template, in templates/ or in the user's folder."""

    @property
    def narrative_title(self) -> str: ...

    @property
    def paragraphs(self) -> Mapping[str, str]:
        """What the topics add to that template."""

    def filed(self) -> set[Figure]:
        """The results that a selection is made for."""

    def subjects(self) -> Mapping[Figure, str]:
        """For the search: the name of each class, group and the like, by its chief result."""

    def left_behind(self, graph: Graph) -> Callable[[Figure], list[str]]:
        """For a figure that is set, the words for each result that should follow, and does not."""

    def cover(self) -> list[tuple[str, str]]: ...

    def headline(self) -> Headline: ...

    def exhibits(self) -> list[Exhibit]: ...

    def relations(self) -> Relations: ...

    def description(self) -> Description: ...

    def roll(self, draft: "Draft", figures: Mapping[str, Figure]) -> None:
        """Move a draft of the folder on a year."""


@record
class Computed:
    folder: Folder
    settings: FolderSettings
    calculation: Calculation
    graph: Graph
    errata: list[Erratum]
    own_template: OwnTemplate | None
    variation: list[str]  # how this run differs from the folder's own
    other_methods: bool  # a scenario changes filing.toml, and so which figures there are
    version: str
    warnings: list[str]  # those that no figure carries


def compute(
    path: str | Path,
    overrides: Mapping[str, Setting],
    corrected: bool,
    scenario_names: Sequence[str | Path] = (),
) -> Computed:
    """Raises one InputError with every problem that can be found."""
    folder = Folder(path)
    written = folder.settings()
    scenarios = [read_scenario(folder, name) for name in scenario_names]
    kind_name = str(written.get("kind", ""))
    if kind_name not in KINDS:
        raise refusal(written.at("kind"), unknown("kind", kind_name, KINDS))
    kind = import_module(KINDS[kind_name])
    for scenario in scenarios:
        written = scenario.laid_over(written, folder.problems)
    settings = validate(kind.Settings, written, folder.problems)
    folder.check_tables(kind.TABLES)
    selections = read_entries(folder, SELECTIONS, Selection)
    entries = read_entries(folder, ERRATA, ErratumEntry)
    if settings is None:
        raise InputError(folder.problems)
    to_review = unreviewed(settings, selections.values())

    carried = [name for name, entry in entries.items() if entry.kind == "carried"]
    dropped = _corrected(carried, corrected, scenarios, folder.problems)
    known = list(selections)
    for scenario in scenarios:
        for name in scenario.names("drop_selections", "selection", known, folder.problems):
            selections.pop(name, None)

    book = Ledger(folder.problems)
    calculation: Calculation = kind.compute(book, folder, settings)
    lapsed: list[str] = []
    other_methods = any(scenario.settings.filing for scenario in scenarios)
    if other_methods:
        settings = without_lapsed_rounding(settings, book)
        entries = without_lapsed(entries, book, lapsed)
        selections = without_lapsed(selections, book, lapsed)
    with once_all_figures_exist(book):
        apply_rounding(book, settings)
        errata = apply_errata(book, entries, corrected=dropped)
        apply_selections(book, selections)
        for scenario in scenarios:
            departure = scenario.departure
            for id, setting, source in scenario.figures:
                apply_setting(book, id, setting, departure, source)
        for id, setting in overrides.items():
            apply_setting(book, id, setting, WHAT_IF)
    graph = settle(book)
    calculation.own_lines.fit_looks(settings.places)
    folder.problems.warnings += unused(folder, settings, kind.TABLES, graph.order)

    own_template = find_template(folder, calculation.template)
    variation = [f"{id} set to {graph.figures[id].shown}" for id in overrides]
    if corrected and dropped:
        kept = listed(name for name in carried if name not in dropped)
        variation.insert(0, "errata corrected" + f", except {kept}" * bool(kept))
    variation[:0] = dict.fromkeys(scenario.settings.title for scenario in scenarios)
    lines = [line for scenario in scenarios for line in scenario.text.splitlines()]
    version = folder.version_mark(*variation, *lines)
    warn_of_outlived(graph, _own_graph(path) if other_methods else None, folder.problems)
    warnings = [*lapsed, *to_review, *map(str, folder.problems.warnings)]
    return Computed(
        folder=folder,
        settings=settings,
        calculation=calculation,
        graph=graph,
        errata=errata,
        own_template=own_template,
        variation=variation,
        other_methods=other_methods,
        version=version,
        warnings=warnings,
    )


def _own_graph(path: str | Path) -> Graph | None:
    """The folder without the what-if, for which its selections and errata were written."""
    try:
        return compute(path, {}, corrected=False).graph
    except InputError:
        return None


def _corrected(
    carried: list[str], by_flag: bool, scenarios: Sequence[Scenario], problems: Problems
) -> list[str]:
    """The carried errata to drop. The last scenario that corrects them says which are kept."""
    asked, kept = Source("--corrected") if by_flag else None, []
    for scenario in scenarios:
        if scenario.settings.corrected:
            asked = scenario.settings.at("corrected")
            kept = scenario.names("keep_errata", "carried erratum", carried, problems)
    dropped = [name for name in carried if asked and name not in kept]
    if asked and not dropped:
        why = "every carried erratum is kept" if carried else "the folder carries no errata"
        problems.warn(asked, f"nothing is corrected, since {why}")
    return dropped
