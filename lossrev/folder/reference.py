"""The manual's reference of keys and tables, written from their declarations."""

import json
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from lossrev.figures import Bounds
from lossrev.folder.declaring import KEPT, REVIEWED, DataTable, Input
from lossrev.folder.folder import FolderSettings
from lossrev.folder.sections import Section, section_in
from lossrev.folder.topics import Flow

_LEAD = """\
# {title}

<!-- `make reference` writes this page from each topic's inputs.py. -->

Optional keys, columns and tables are in *italics*. A number outside its bounds is refused, be it an
input, a selection or a what-if, unless the bounds say "warns". "Next year" is what
[`new --from`](next-year.md) does. [The folder format](folder.md) has the keys of every folder.
"""


def reference(title: str, flow: Flow) -> str:
    model, parts = flow.settings, [_LEAD.format(title=title)]
    for name, topic in flow.topics.items():
        own = topic.top_level.declared if topic.top_level else [name] if topic.section else []
        keys = [key for key in own if key not in FolderSettings.declared]
        found = [*_keys(model, keys, "", {})]
        found += (_table(table, flow) for table, owner in flow.owners.items() if owner == name)
        parts += [f"## {topic.title}\n", *found] if found else []
    if "exhibits" in model.declared:
        parts += ["## Exhibits\n", *_keys(model, ["exhibits"], "", {})]
    return "\n".join(parts)


def _keys(
    model: type[Section], keys: list[str], path: str, shown: dict[type[Section], str]
) -> Iterator[str]:
    """The plain keys as one table, and then each table within."""
    types = {key: model.model_fields[key].annotation for key in keys}
    within = {key: section for key in keys if (section := section_in(types[key]))}
    rows = []
    for key in (key for key in keys if key not in within):
        each = model.declared[key]
        next_year = each.next_year or (REVIEWED if each.unit else KEPT)
        rows.append([*_cells(key, each, _choices(types[key])), next_year.words])
    if rows:
        yield _grid(["Key", "Meaning", "May be", "Example", "Next year"], rows)
    for key, section in within.items():
        each = model.declared[key]
        inner = ".".join(filter(None, (path, key, each.each)))
        header = f"[[{inner}]]" if get_origin(types[key]) is list else f"[{inner}]"
        same = f"Its keys are those of `{shown[section]}`." if section in shown else ""
        lead = _sentences(each.label, each.meaning, same)
        yield f"### {_name(header, each.optional)}\n\n{lead}\n"
        if not same:
            shown[section] = header
            yield from _keys(section, list(section.declared), inner, shown)


def _table(table: DataTable, flow: Flow) -> str:
    needs = flow.used_with(table)
    lead = _sentences(
        table.meaning,
        f"It goes with {needs.words}" if needs and needs.words else "",
        f"Rows are told apart by {', '.join(f'`{key}`' for key in table.keys)}",
        f"Next year: {table.next_year.words[0].lower()}{table.next_year.words[1:]}",
    )
    headings = ["Column", "Meaning", "May be", "Example"]
    rows = [_cells(column, each, list(each.one_of)) for column, each in table.declared.items()]
    if any(each.next_year for each in table.declared.values()):
        headings.append("Next year")
        for row, each in zip(rows, table.declared.values(), strict=True):
            row.append(each.next_year.words if each.next_year else "")
    file = _name(f"data/{table.name}.csv", not table.needed)
    return f"### {file}\n\n{lead}\n\n{_grid(headings, rows)}"


def _cells(key: str, each: Input, choices: list[str]) -> list[str]:
    usual = f"Without it, `{_as_typed(each.default)}`" if each.default not in (None, "") else ""
    whole = "It is for every row or for none" if each.all_or_none else ""
    allowed = ", ".join(f"`{choice}`" for choice in choices) or each.kind
    if each.bounds:
        warns = " (warns)" * (each.bounds.refuses == "nothing")
        files_only = " (checked in the file only)" * (each.bounds.refuses == "inputs")
        unit = "dollars: " * (each.kind == "dollars")
        allowed = f"{unit}{_in_short(each.bounds)}{warns}{files_only}"
        if each.bounds.usual:
            allowed += f"; warns unless {_in_short(each.bounds.usual)}"
    stated = "It is [stated](own-indication.md#derived-or-stated)" * each.stated
    unless = " or ".join(f"`{key}`" for key in each.unless)
    needless = f"Not with {unless}" if unless else ""
    meaning = _sentences(each.label, each.meaning, usual, whole, stated, needless)
    return [_name(key, each.optional), meaning, allowed, f"`{each.example}`"]


def _in_short(bounds: Bounds) -> str:
    return bounds.expected.partition(", such as")[0]


def _as_typed(default: Any) -> str:
    return default if isinstance(default, str) else json.dumps(default)


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(map(str, get_args(annotation)))
    if annotation is bool:
        return ["true", "false"]
    inner = get_args(annotation)
    inner = inner[1:] if get_origin(annotation) is dict else inner
    return [choice for each in inner for choice in _choices(each)]


def _name(name: str, optional: bool) -> str:
    return f"*`{name}`*" if optional else f"`{name}`"


def _sentences(*parts: str) -> str:
    return " ".join(part.removesuffix(".") + "." for part in parts if part)


def _grid(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
