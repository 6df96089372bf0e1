"""filing.pdf and review.pdf. This package decides what fits where; templates/pdf/, the look."""

from dataclasses import replace

from lossrev.exhibits import Document, Paragraph, as_string
from lossrev.render.pdf.pages import NARRATIVE_TEXT, Pages, blocks_of, narrative
from lossrev.render.pdf.prose import picture, prose
from lossrev.render.pdf.typesetter import Area, Data, faces, typeset

__all__ = ["filing", "render", "review", "typeset"]

# US letter, in points.
_SHORT, _LONG = 612, 792
_SIDE, _PROSE_SIDE, _TOP, _BOTTOM = 48, 72, 62, 52
_BANNER_SIZE, _BANNER_LINES = 9, 3  # beyond these lines, only the cover has all of it


def render(document: Document) -> bytes:
    return typeset(filing(document))


def filing(document: Document) -> Data:
    """What is filed, as plain data for the frame: the cover, the narrative and the exhibits."""
    plain, strong = faces()
    frame, pages, text = _frame(document)
    headline = document.headline
    meaning = [prose(Paragraph(each), text, 11) for each in headline.meaning]
    room = 300 - sum(each["height"] for each in meaning) / 2
    return frame | {
        "frame": "filing.typ",
        "cover-title": strong.breakable(document.title, text.width / 26),
        "cover": [(name, plain.breakable(fact, text.width / 16)) for name, fact in document.cover],
        "notice": plain.breakable(document.notice, text.width / 10),
        "meaning": meaning,
        "chart": picture(headline.chart, text._replace(height=room)),
        "warnings": len(document.warnings),
        "narrative-title": document.narrative_title,
        "narrative-size": NARRATIVE_TEXT,
        "narrative": narrative(document, text),
        "runs": pages.runs(exhibit for exhibit in document.exhibits if exhibit.filed),
    }


def review(document: Document) -> Data:
    """Its first sheet is a page of its own, under the result."""
    plain, strong = faces()
    frame, pages, text = _frame(document)
    (whole,) = (exhibit for exhibit in document.exhibits if not exhibit.filed)
    brief, *rest = whole.sheets
    return frame | {
        "frame": "review.typ",
        "footer": f"Review · {frame['footer']} · inputs {document.version}",
        "cover-title": strong.breakable(document.title, text.width / 18),
        "notice": plain.breakable(document.notice, text.width / 9),
        "brief": blocks_of(brief, pages.upright),
        "runs": pages.runs([replace(whole, sheets=rest)]),
    }


def _frame(document: Document) -> tuple[Data, Pages, Area]:
    """What both have on their pages, and the room that it leaves for sheets and for prose."""
    plain, strong = faces()
    room = (_SHORT - 2 * _PROSE_SIDE - 20) / _BANNER_SIZE
    is_cut = strong.width(document.banner) > room * _BANNER_LINES
    banner = strong.breakable(strong.shortened(document.banner, room * _BANNER_LINES), room)
    top = _TOP + (4 + 11.25 * strong.lines(banner, room) if banner else 0)
    upright = Area(_SHORT - 2 * _SIDE, _LONG - top - _BOTTOM)
    text = upright._replace(width=_SHORT - 2 * _PROSE_SIDE)
    pages = Pages(document, upright, Area(_LONG - 2 * _SIDE, _SHORT - top - _BOTTOM))
    frame = {
        "margin": {"x": _SIDE, "top": top, "bottom": _BOTTOM},
        "prose-margin": _PROSE_SIDE,
        "title": document.title,
        "banner": banner,
        "whole-banner": plain.breakable(document.banner, room) if is_cut else "",
        "footer": plain.shortened(document.title, text.width / 12),
        "label": document.headline.label,
        "value": as_string(document.headline.value),
    }
    return frame, pages, text
