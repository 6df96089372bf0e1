"""Writing a build: every file is made first, so a failure leaves the last output as it was."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from importlib import import_module
from pathlib import Path

from lossrev.exhibits import Document
from lossrev.figures import Problem, Source, refusal, unknown
from lossrev.folder import Folder
from lossrev.render import FORMATS
from lossrev.render.csv_files import figures_csv, table_csv
from lossrev.writing import Result, check_not_data, write_result

_FIGURES = "figures.csv"
_USUAL = (*FORMATS.values(), _FIGURES, "loss_costs.csv")


def write_build(
    document: Document, folder: Folder, out: Path, formats: Iterable[str]
) -> tuple[list[Path], list[Problem]]:
    """The files written, and warnings of what became of those that were there."""
    names = list(dict.fromkeys(formats))
    for name in names:
        if name not in FORMATS:
            raise refusal(Source("--format"), unknown("format", name, FORMATS))
    check_not_data(out, folder.path)
    files = _made(document, names)
    # The figures count too, since another release may get others from the same inputs.
    mark = folder.version_mark(document.version, sha256(files[_FIGURES]).hexdigest())
    result = Result(document.title + (document.banner and f" ({document.banner})"), mark)
    warnings = write_result(out, files, result, inputs=folder.files_read, usual=_USUAL)
    return [out / name for name in files], warnings


def _made(document: Document, names: Sequence[str]) -> dict[str, bytes]:
    files = dict.fromkeys((FORMATS[name] for name in names), b"")
    # Typst lets other threads run, so the rest is made while it sets the PDF.
    with ThreadPoolExecutor(1) as beside:
        typesetting = None
        if "pdf" in names:
            from lossrev.render import pdf

            typesetting = beside.submit(pdf.typeset, pdf.planned(document))
        files |= {FORMATS[name]: _renderer(name)(document) for name in names if name != "pdf"}
        files[_FIGURES] = figures_csv(document.graph, document.banner).encode()
        tables = (t for each in document.exhibits for sheet in each.sheets for t in sheet.tables)
        files |= {t.file: table_csv(t, document.banner).encode() for t in tables if t.file}
        if typesetting:
            files[FORMATS["pdf"]] = typesetting.result()
    return files


def _renderer(name: str) -> Callable[[Document], bytes]:
    # Imported late: each brings a heavy library that most commands never need.
    render: Callable[[Document], bytes] = import_module(f"lossrev.render.{name}").render
    return render
