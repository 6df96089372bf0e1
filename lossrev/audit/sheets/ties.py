"""Filed beside recomputed: the key figures, and every one that is not exact."""

from collections.abc import Iterator

from lossrev.audit.sheets.case import Case
from lossrev.audit.tie_out import computed_as_printed
from lossrev.exhibits import Block, Line, Paragraph, Quote, Status, Table, Tie, heading_line, line
from lossrev.exhibits.notes import own_value_text
from lossrev.exhibits.phrases import mid_sentence
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Kind
from lossrev.folder.overrides import CAUSES

_GROUPS = {
    Status.UNEXPLAINED: "Unexplained",
    Status.ERRATUM: "Under an erratum",
    Status.FITTED: "In agreement only with numbers that are inferred from the print",
    Status.CLOSE: "Close",
}
_HEADINGS = ("Figure", "In the publication", "Filed", "Recomputed")
_ALONE = (
    "The last column is filled where our exhibits show another value than the recomputed one, "
    "since they keep the filed value or rest on an inferred one."
)


def blocks(case: Case) -> Iterator[Block]:
    key = {*case.key_figures, *case.headline.summary.figures}
    first = {tie.figure: tie for tie in case.ties[::-1] if tie.figure in key}
    if lines := [_line(tie) for tie in case.ties if first.get(tie.figure) is tie]:
        yield Table("Key figures", _HEADINGS, lines, stub=2)
    groups: dict[str, list[Tie]] = {}
    for status, title in _GROUPS.items():
        for tie in (tie for tie in case.ties if tie.status is status):
            why = tie.note if status in (Status.ERRATUM, Status.CLOSE) else ""
            cause = CAUSES["scan"] if tie.is_scanned else title
            groups.setdefault(cause + f": {mid_sentence(why)}" * bool(why), []).append(tie)
    lines = []
    for title, own in groups.items():
        lines += [heading_line(title), *(_line(tie, _alone(tie)) for tie in own)]
    if lines:
        headings, notes = (
            [*_HEADINGS, "In our exhibits"],
            [_ALONE] * any(map(_alone, case.ties)),
        )
        table = Table("Every figure that is not exact", headings, lines, stub=2, notes=notes)
        yield without_empty_columns(table)
    if any(tie.status is Status.DIFFERS for tie in case.ties):
        yield Paragraph("Other figures that the what-if moves off the print are not listed.")


def _alone(tie: Tie) -> str:
    if tie.status is Status.FITTED:
        return tie.note.split()[0]
    return own_value_text(tie.figure) if tie.figure.kind is Kind.CARRIED else ""


def _line(tie: Tie, alone: str = "") -> Line:
    ours = Quote(tie.figure, computed_as_printed(tie))
    values = (alone, ours) if alone else (ours,)
    return line(tie.figure.title, tie.where, tie.shown, *values)
