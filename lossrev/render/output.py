"""Writing a build: every file is made first, so a failure leaves the last output as it was."""

import re
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from importlib import import_module
from pathlib import Path

from lossrev.exhibits import Document
from lossrev.figures import Problem, Source, refusal, unknown
from lossrev.folder import Folder
from lossrev.render import FORMATS, REVIEW, STEM
from lossrev.render.csv_files import figures_csv, table_csv
from lossrev.writing import Result, check_not_data, write_result

_FIGURES = "figures.csv"
_USUAL = (*FORMATS.values(), REVIEW, _FIGURES, "loss_costs.csv")
# What Windows refuses in a file's name, and what Excel refuses in a workbook's.
_UNFIT = re.compile(r'[<>:"/\\|?*\[\]\x00-\x1f]|^[. ]|[. ]$|^$|^.{100}')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def write_build(
    document: Document, folder: Folder, out: Path, formats: Iterable[str], stem: str = STEM
) -> tuple[list[Path], list[Problem]]:
    """The files written, and warnings of what became of those that were there."""
    names = list(dict.fromkeys(formats))
    for name in names:
        if name not in FORMATS:
            raise refusal(Source("--format"), unknown("format", name, FORMATS))
    _check_stem(stem)
    check_not_data(out, folder.path)
    renamed = {file: file.replace(STEM, stem) for file in FORMATS.values()}
    files = {renamed.get(file, file): made for file, made in _made(document, names).items()}
    # The figures count too, since another release may get others from the same inputs.
    mark = folder.version_mark(document.version, sha256(files[_FIGURES]).hexdigest())
    result = Result(document.title + (document.banner and f" ({document.banner})"), mark)
    warnings = write_result(out, files, result, inputs=folder.files_read, usual=_USUAL)
    return [out / name for name in files], warnings


def _check_stem(stem: str) -> None:
    cause = ""
    if _UNFIT.search(stem) or _DEVICE.match(stem):
        cause = f"'{stem}' cannot name a file; give a plain name, such as 2008-amended"
    elif stem.lower().endswith((".pdf", ".xlsx", ".html")):
        cause = f"leave the ending off '{stem}', since it names several documents"
    elif f"{stem.lower()}.pdf" == REVIEW:
        cause = f"{REVIEW} is another document; choose another name"
    if cause:
        raise refusal(Source("--name"), cause)


def _made(document: Document, names: Sequence[str]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    # Typst lets other threads run, so the rest is made while it sets the PDFs.
    with ThreadPoolExecutor(1) as beside:
        typesetting = {}
        if "pdf" in names:
            from lossrev.render import pdf

            typesetting[FORMATS["pdf"]] = beside.submit(pdf.typeset, pdf.filing(document))
            typesetting[REVIEW] = beside.submit(pdf.typeset, pdf.review(document))
        for name in names:
            if name == "pdf":
                files |= dict.fromkeys(typesetting, b"")  # to keep the order that was asked for
            else:
                files[FORMATS[name]] = _renderer(name)(document)
        files[_FIGURES] = figures_csv(document.graph, document.banner).encode()
        tables = (t for each in document.exhibits for sheet in each.sheets for t in sheet.tables)
        files |= {t.file: table_csv(t, document.banner).encode() for t in tables if t.file}
        files |= {file: made.result() for file, made in typesetting.items()}
    return files


def _renderer(name: str) -> Callable[[Document], bytes]:
    # Imported late: each brings a heavy library that most commands never need.
    render: Callable[[Document], bytes] = import_module(f"lossrev.render.{name}").render
    return render
