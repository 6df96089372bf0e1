"""Taking a folder's own lines into the next year, marked for review."""

from collections.abc import Collection

from lossrev.exhibits.phrases import listed
from lossrev.folder import Folder
from lossrev.folder.draft import Draft, names_a_year
from lossrev.folder.overrides import FIGURE_ID
from lossrev.folder.own_lines import LINES, OwnLines
from lossrev.folder.toml_draft import TomlDraft


def roll_own_lines(draft: Draft, folder: Folder, own: OwnLines, ids: Collection[str]) -> str:
    """The new file. `ids` are the new folder's figures."""
    toml = TomlDraft(folder.text(LINES), published=draft.published)
    lapsed, dated = [], []
    for line in own:
        id, formula = line.figure.id, line.settings.formula or ""
        _, group, name = id.split(".")
        named = FIGURE_ID.findall(formula)
        if gone := [each for each in named if draft.new_id(each) not in ids]:
            # Another figure may now have the id, so the formula cannot be left to fail by itself.
            toml.ask([group, "lines", name], "formula")
            lapsed.append(f"{id} named {listed(gone)}")
            continue
        if (moved := draft.with_new_ids(formula)) != formula:
            toml.set([group, "lines", name, "formula"], moved)
        dated += [f"{id} names {each}" for each in named if names_a_year(each)]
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
    if dated:
        draft.review(
            "dated_lines",
            f"A formula of {LINES} stays with the year that it names, which is now 12 months "
            f"older: {'; '.join(dated)}. Move any that was meant for the latest year.",
        )
    return toml.text()
