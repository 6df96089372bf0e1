"""Taking a folder's own lines into the next year, marked for review."""

from collections.abc import Mapping

from lossrev.exhibits.phrases import listed
from lossrev.figures import Figure, figures_in
from lossrev.folder import Folder
from lossrev.folder.draft import Draft, names_a_year
from lossrev.folder.overrides import FIGURE_ID
from lossrev.folder.own_lines import LINES, OwnLines
from lossrev.folder.toml_draft import TomlDraft


def roll_own_lines(
    draft: Draft, folder: Folder, own: OwnLines, figures: Mapping[str, Figure]
) -> str:
    """The new file. `figures` are the new folder's."""
    toml = TomlDraft(folder.text(LINES), published=draft.published)
    lapsed, dated, moved_on = [], [], []
    for line in own:
        id, formula = line.figure.id, line.settings.formula or ""
        _, group, name = id.split(".")
        named = FIGURE_ID.findall(formula)
        if gone := [each for each in named if draft.new_id(each) not in figures]:
            # Another figure may now have the id, so the formula cannot be left to fail by itself.
            toml.ask([group, "lines", name], "formula")
            lapsed.append(f"{id} named {listed(gone)}")
            continue
        if (moved := draft.with_new_ids(formula)) != formula:
            toml.set([group, "lines", name, "formula"], moved)
        dated += [f"{id} names {each}" for each in named if names_a_year(each)]
        for old in figures_in(line.figure.formula):
            if (new := figures[draft.new_id(old.id)]).title != old.title:
                moved_on.append(f"{id} took '{old.title}', and now takes '{new.title}'")
    if own.groups:
        draft.review(
            "own_lines",
            f"{LINES} is last year's ({listed([group.title for group in own.groups])}). Confirm "
            "each value with its source, each formula, and that each element still applies.",
        )
    if lapsed:
        draft.review(
            "lapsed_lines",
            f"What a formula of {LINES} stood on is gone this year: {'; '.join(lapsed)}. "
            "Write the formula again, or delete the line.",
        )
    if moved_on:
        note = (
            f"A formula of {LINES} has moved on with the year: {'; '.join(moved_on)}. Confirm it."
        )
        draft.review("moved_lines", note)
    if dated:
        draft.review(
            "dated_lines",
            f"A formula of {LINES} stays with the year that it names, which is now 12 months "
            f"older: {'; '.join(dated)}. Move any that was meant for the latest year.",
        )
    return toml.text()
