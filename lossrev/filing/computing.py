"""From a folder to a settled graph, for any kind of folder."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Protocol

from lossrev.exhibits import Exhibit, Headline
from lossrev.figures import (
    Departure,
    Graph,
    InputError,
    Kind,
    Ledger,
    Source,
    record,
    refusal,
    settle,
    unknown,
)
from lossrev.inputs import Folder, FolderSettings, validate
from lossrev.inputs.description import Description
from lossrev.inputs.overrides import (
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
from lossrev.inputs.pending import SELECTIONS, unreviewed
from lossrev.inputs.scenario import read_scenario, without_lapsed, without_lapsed_rounding

# Each kind is a package with `Settings` (filing.toml), `TABLES` (data/) and `compute`.
KINDS = {"revision": "lossrev.revision", "reserves": "lossrev.reserves"}
WHAT_IF = Departure(Kind.SET, "set", "Set for this run", "", Source("--set"))


class Calculation(Protocol):
    """What a kind's `compute(book, folder, settings)` returns. Its methods need settled values."""

    @property
    def template(self) -> str:
        """The narrative's template, in templates/ or in the user's folder."""

    @property
    def narrative_title(self) -> str: ...

    def cover(self) -> list[tuple[str, str]]: ...

    def headline(self) -> Headline: ...

    def exhibits(self) -> list[Exhibit]: ...

    def review(self) -> Description: ...


@record
class Computed:
    folder: Folder
    settings: FolderSettings
    calculation: Calculation
    graph: Graph
    errata: list[Erratum]
    own_template: str | None
    variation: list[str]  # how this run differs from the folder's own
    version: str
    warnings: list[str]  # those that no figure carries


def compute(
    path: str | Path,
    overrides: Mapping[str, Setting],
    corrected: bool,
    scenario_name: str | Path | None = None,
) -> Computed:
    """Raises one InputError with every problem that can be found."""
    folder = Folder(path)
    written = folder.settings()
    scenario = None if scenario_name is None else read_scenario(folder, scenario_name)
    kind_name = str(written.get("kind", ""))
    if kind_name not in KINDS:
        raise refusal(written.at("kind"), unknown("kind", kind_name, KINDS))
    kind = import_module(KINDS[kind_name])
    written = scenario.laid_over(written) if scenario else written
    settings = validate(kind.Settings, written, folder.problems)
    folder.check_tables(kind.TABLES)
    selections = read_entries(folder, SELECTIONS, Selection)
    entries = read_entries(folder, "errata.toml", ErratumEntry)
    if settings is None:
        raise InputError(folder.problems)
    to_review = unreviewed(settings, selections.values())

    carried = [name for name, entry in entries.items() if entry.kind == "carried"]
    dropped = carried if corrected or (scenario and scenario.settings.corrected) else []
    if scenario:
        kept = scenario.names("keep_errata", "carried erratum", carried, folder.problems)
        dropped = [name for name in dropped if name not in kept]
        for name in scenario.names("drop_selections", "selection", [*selections], folder.problems):
            selections.pop(name, None)

    book = Ledger(folder.problems)
    calculation: Calculation = kind.compute(book, folder, settings)
    lapsed: list[str] = []
    if scenario and scenario.settings.filing:
        settings = without_lapsed_rounding(settings, book)
        entries = without_lapsed(entries, book, lapsed)
        selections = without_lapsed(selections, book, lapsed)
    with once_all_figures_exist(book):
        apply_rounding(book, settings)
        errata = apply_errata(book, entries, corrected=dropped)
        apply_selections(book, selections)
        if scenario:
            departure = scenario.departure
            for id, setting, source in scenario.figures:
                apply_setting(book, id, setting, departure, source)
        for id, setting in overrides.items():
            apply_setting(book, id, setting, WHAT_IF)
    graph = settle(book)

    own_template = folder.text(calculation.template) if folder.has(calculation.template) else None
    variation = [f"{id} set to {graph.figures[id].shown}" for id in overrides]
    if corrected and dropped:
        variation.insert(0, "errata corrected")
    if scenario:
        variation.insert(0, scenario.settings.title)
    version = folder.version_mark(*variation, *(scenario.text.splitlines() if scenario else ()))
    warnings = [*lapsed, *to_review, *map(str, folder.problems.warnings)]
    return Computed(
        folder, settings, calculation, graph, errata, own_template, variation, version, warnings
    )
