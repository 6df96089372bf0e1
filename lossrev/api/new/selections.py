"""Taking selections into the next year, each marked for review."""

from collections.abc import Collection
from fnmatch import fnmatchcase

from lossrev.exhibits.phrases import listed
from lossrev.folder import Folder
from lossrev.folder.draft import Draft, names_a_year
from lossrev.folder.overrides import FIGURE_ID, Selection, read_entries
from lossrev.folder.pending import SELECTIONS
from lossrev.folder.toml_draft import TomlDraft


def roll_selections(draft: Draft, folder: Folder, ids: Collection[str]) -> tuple[str, int]:
    """The new file, and how many selections it has. `ids` are the new folder's figures."""
    toml = TomlDraft(folder.text(SELECTIONS), published=draft.published)
    new_id = draft.new_id
    kept, lapsed, dated = 0, [], []
    for name, entry in read_entries(folder, SELECTIONS, Selection).items():
        gone = [
            id
            for id, written in entry.figures.items()
            if any(
                new_id(used) not in ids for used in (id, *FIGURE_ID.findall(written.formula or ""))
            )
        ]
        lapsed += gone
        if len(gone) == len(entry.figures):
            toml.remove([name])
            continue
        for id in gone:
            toml.remove([name, "figures", id])
        renamed = {}
        for id in (id for id in entry.figures if id not in gone):
            place, formula = [name, "figures", id], entry.figures[id].formula
            if formula and (moved := draft.with_new_ids(formula)) != formula:
                toml.set([*place, "formula"], moved)
            if id in draft.formulas:
                toml.set(place, {"formula": draft.formulas[id]})
            elif any(fnmatchcase(id, pattern) for pattern in draft.outdated):
                toml.ask(place, "value")
            if any(map(names_a_year, (id, *FIGURE_ID.findall(formula or "")))):
                dated.append(name)
            if new_id(id) != id:
                renamed[new_id(id)] = toml.get([name, "figures"]).pop(id)
        for id, replacement in renamed.items():
            toml.get([name, "figures"])[id] = replacement
        toml.set([name, "to_review"], True)
        kept += 1
    if lapsed:
        draft.review(
            "lapsed_selections",
            f"Last year selected {listed(lapsed)}, which this year does not have. "
            "Check that the judgment is no longer needed.",
        )
    if dated:
        draft.review(
            "dated_selections",
            f"Selections that name years stay with them ({listed(list(dict.fromkeys(dated)))}), "
            "and each year is now 12 months older. Move any that was meant for the latest years, "
            "and check that its reason still holds.",
        )
    return toml.text(), kept
