"""One table from parts that were read apart, such as a triangle of paid and one of incurred."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lossrev.figures import Source
from lossrev.tables.table import Frame, Layout, Row, Table


def joined(parts: Sequence[Table], layout: Layout) -> Table:
    """Rows with the same keys become one. Each cell keeps its own place."""
    first = parts[0]
    if len(parts) == 1:
        return replace(first, layout=layout)
    names = [*layout.keys, *layout.columns, *layout.optional]
    frame = Frame(first.rows[0].source.file if first.rows else first.file, first.problems, [], {})
    frame.columns, frame.declared = {name: [] for name in names}, layout.declared
    indexes: dict[tuple[Any, ...], int] = {}
    for part in parts:
        for row in part:
            keys = tuple(map(row.key, layout.keys)) or (len(indexes),)
            index = indexes.setdefault(keys, len(indexes))
            if is_new := index == len(frame.lines):
                frame.lines.append(row.source.line or 0)
                for values in frame.columns.values():
                    values.append(None)
            for name in filter(row.has, names):
                if is_new or frame.columns[name][index] is None:
                    frame.columns[name][index] = row.key(name)
                    frame.places[index, name] = _titled(row.at(name), name, layout)
                elif name not in layout.keys:
                    earlier = frame.places[index, name]
                    first.problems.add(row.at(name), f"this is given at {earlier} too")
    rows = [Row(frame, index) for index in indexes.values()]
    about = {name: words for part in parts for name, words in part.about.items()}
    spare = {
        heading: [text for part in parts for text in part.spare.get(heading, [""] * len(part))]
        for heading in first.spare
    }
    if not layout.keys:
        every = [row for part in parts for row in part]
        ratios = layout.ratios.keys() & first.headings.keys()
        frame.texts = {name: ["%" * row.is_percentage(name) for row in every] for name in ratios}
    summed = any(part.summed for part in parts)
    return replace(first, layout=layout, rows=rows, about=about, spare=spare, summed=summed)


def _titled(place: Source, name: str, layout: Layout) -> Source:
    """Side by side, two triangles have the same lines and ages."""
    is_measure = name not in layout.keys and len(layout.columns) > 1 and layout.ages
    return place._replace(key=f"{name}, {place.key}") if is_measure else place
