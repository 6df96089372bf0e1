"""Paragraphs, headings, lists and charts as the frame takes them, each with its height."""

import re

from lossrev.exhibits import Bullets, Chart, Heading, Paragraph, as_string
from lossrev.render.charts import svg
from lossrev.render.pdf.typesetter import Area, Data, faces

# As blocks.typ sets them.
_LINE, _HEADING = 1.25, 1.15  # in ems
_ABOVE, _ABOVE_HEADING, _ABOVE_CHART, _CAPTION, _INDENT = 12, 16, 17, 10, 16
_CHART_WIDTH, _NOTE = 468, 8


def prose(block: Bullets | Heading | Paragraph, area: Area, size: float) -> Data:
    plain, strong = faces()
    room = (area.width - _INDENT) / size
    if isinstance(block, Heading):
        text = strong.breakable(block.text, room / _HEADING)
        height = _ABOVE_HEADING + size * _HEADING * _LINE * strong.lines(text, room / _HEADING)
        return {"kind": "heading", "text": text, "listed": False, "height": height}
    items = block.items if isinstance(block, Bullets) else [block.text]
    texts = [plain.breakable(as_string(item), room) for item in items]
    height = _ABOVE + sum(4 + size * _LINE * plain.lines(text, room) for text in texts) - 4
    if isinstance(block, Bullets):
        return {
            "kind": "bullets",
            "items": texts,
            "height": height,
            "whole": height < area.height / 4,
        }
    return {"kind": "paragraph", "text": texts[0], "height": height}


def picture(chart: Chart, area: Area, scale: float = 1) -> Data:
    plain, strong = faces()
    drawn = svg(chart)
    box = re.search(r'viewBox="0 0 (\d+) (\d+)"', drawn)
    assert box
    shape = int(box[2]) / int(box[1])
    width = min(_CHART_WIDTH * scale, area.height * 0.85 / shape)
    title = strong.breakable(chart.title, area.width / _CAPTION)
    above = _ABOVE_CHART + _CAPTION * _LINE * strong.lines(title, area.width / _CAPTION)
    note = plain.breakable(as_string(chart.note), area.width / _NOTE)
    below = 4 + _NOTE * _LINE * plain.lines(note, area.width / _NOTE) if note else 0
    return {
        "kind": "chart", "title": title, "svg": drawn, "width": width, "note": note,
        "height": above + width * shape + below, "fixed": above, "whole": True,
    }  # fmt: skip
