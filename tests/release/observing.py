"""What users can see of lossrev, as flat facts. The same code observes a release and today's code.

Only the command line and the names that `lossrev` exports are used here.
"""

import csv
import inspect
import io
import re
import shlex
import shutil
import tomllib
from decimal import Context, Decimal, InvalidOperation
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from support import run

import lossrev

INPUTS = Path(__file__).parent / "inputs"
COMMANDS = "build figures explain audit drivers compare new triangle develop onlevel"
BLOCKS = {
    "memorandum.md.j2": "introduction development legislation catastrophe minimum_premium "
    "deductibles history construction segments pure_premiums assessment reliance",
    "report.md.j2": "findings method judgments limits",
}
# Every cell of what these print is pinned.
CALCULATIONS = [
    *(
        f"develop triangle.csv {flags}".strip()
        for flags in (
            "",
            "--average all_years",
            "--average latest_3",
            "--average middle_3_of_5",
            "--average weighted_latest_3",
            "--average latest_3 --exclude 2021:12",
            "--exclude 2019",
            "--drop-high --drop-low",
            "--factor 12=1.9 --tail 1.05",
            "--tail exponential",
            "--tail inverse_power",
            "--through 2022",
            "--mack",
            "--mack --tail 1.02 --exclude 2020:12",
            "--bootstrap 200 --seed 7 --percentiles 50,90",
        )
    ),
    *(
        f"triangle loss_run.csv {flags}".strip()
        for flags in (
            "",
            "--limit 100000 --net",
            "--year-start 07-01",
            "--exclude catastrophe=48",
            "--dropped remove",
        )
    ),
    "triangle transactions.csv --transactions --valued 2021-12-31",
    "onlevel rate_changes.csv --year 2010-2013 --basis calendar",
    "onlevel rate_changes.csv --year 2010 --year 2012 --basis policy",
    "onlevel rate_changes.csv --year 2011 --basis calendar --term 6",
]
# Of these, the exit status and any CSV columns.
RUNS = [
    "figures example summary.* --csv",
    "explain example summary.total_change --depth 1",
    "audit trusts/elite-2008 --csv",
    "audit example --findings --csv",
    "drivers example summary.total_change --top 3 --csv",
    "compare example --set trend.wage=1.05 --csv",
    "compare example example --csv",
    "figures example --set no.such.figure=1",
    "figures example --no-such-flag",
    "build no-such-folder",
    "new example",
    "develop no-such-file.csv",
    "triangle rate_changes.csv",
    "onlevel triangle.csv --year 2020 --basis policy",
]


def subjects(filings):
    """By name, a function that gives the subject's facts. `filings` holds the release's folders."""
    found = {"flags": flags, "python": partial(python_names, filings), "files": loss_run_files}
    found["audit of a misprint"] = partial(misprinted, filings / "example")
    for name in folder_names(filings):
        folder = filings / name
        found[name] = partial(figures, folder)
        found[f"new --from {name}"] = partial(rolled, folder)
        if (folder / "errata.toml").exists():
            found[f"{name} --corrected"] = partial(figures, folder, corrected=True)
        for path in sorted(folder.glob("scenarios/*.toml")):
            found[f"{name} --scenario {path.stem}"] = partial(figures, folder, scenario=path.stem)
    for name in ("2008", "example", "trusts/example"):
        found[f"build {name}"] = partial(built, filings / name)
    found |= {line: partial(printed, line, filings, cells=True) for line in CALCULATIONS}
    return found | {line: partial(printed, line, filings, cells=False) for line in RUNS}


def folder_names(filings):
    return sorted(p.parent.relative_to(filings).as_posix() for p in filings.rglob("filing.toml"))


def plain(value, digits=22):
    """One spelling for a number, however it was written."""
    try:
        return f"{Decimal(str(value)).normalize(Context(digits)) + 0:f}"
    except InvalidOperation:
        return str(value)


@cache
def figures(folder, **what_if):
    return {id: plain(figure.value) for id, figure in lossrev.load(folder, **what_if).items()}


def flags():
    facts = {}
    for command in COMMANDS.split():
        arguments, _, options = run(command, "--help").out.partition("\nOptions:")
        names = re.findall(r"^  \S+", arguments.partition("\nArguments:")[2], re.M)
        facts |= {f"{command} argument {n}": "exists" for n in range(1, len(names) + 1)}
        for flag, value in re.findall(r"^  (?:-\w, )?(--[\w-]+)( \S)?", options, re.M):
            facts[f"{command} {flag}"] = "takes a value" if value else "stands alone"
    return facts


def python_names(filings):
    facts = {f"lossrev.{n}": "exists" for n in lossrev.__all__ if hasattr(lossrev, n)}
    filing = lossrev.load(str(filings / "example"), overrides={"trend.wage": "1.047"})
    for function in (lossrev.load, filing.explain, filing.to_frame, filing.build):
        for at, each in enumerate(inspect.signature(function).parameters.values(), 1):
            place = "keyword" if each.kind is each.KEYWORD_ONLY else f"{each.kind.name} {at}"
            default = "" if each.default is each.empty else ", optional"
            facts[f"{function.__name__}({each.name})"] = place.lower() + default
    total = filing["summary.total_change"]
    for name in ("id", "label", "title", "value", "shown", "kind", "exhibit"):
        facts[f"figure.{name}"] = plain(getattr(total, name))
    with TemporaryDirectory() as out:
        facts |= {f"build() writes {p.name}": "exists" for p in filing.build(out, formats=["html"])}
    try:
        lossrev.load(filings / "example", {"no.such.figure": "1"})
    except lossrev.InputError as error:
        facts["a problem"] = str(all(each.source and each.cause for each in error.problems))
    return facts | {
        "classes": str((isinstance(filing, lossrev.Filing), isinstance(total, lossrev.Figure))),
        "type of a value": type(total.value).__name__,
        "type of warnings": type(filing.warnings).__name__,
        "explain() gives the value": str(total.shown in filing.explain(total.id, depth=1)),
        "display in a notebook": str(bool(filing._repr_html_() and repr(total))),
        **_columns(filing.to_frame().columns, "to_frame() "),
    }


def printed(line, filings, cells):
    def located(word):
        return next((str(p) for p in (INPUTS / word, filings / word) if p.exists()), word)

    result = run(*map(located, shlex.split(line)), *["--csv"] * cells)
    facts = {"exit status": str(result.status)}
    return facts | (_table(result.out, cells) if cells or "--csv" in line else {})


def misprinted(folder):
    with TemporaryDirectory() as scratch:
        own = shutil.copytree(folder, Path(scratch, "own"))
        (own / "printed.csv").write_text("id,printed,where\ntrend.wage,1.500,Page 1\n", "utf-8")
        return {"exit status": str(run("audit", own).status)}


def loss_run_files():
    with TemporaryDirectory() as out:
        facts = {"exit status": str(run("triangle", INPUTS / "loss_run.csv", "--out", out).status)}
        return facts | _tables_in(Path(out), cells=True)


def built(folder):
    """The files of a build, and the template blocks that a folder's own narrative can fill."""
    template = "report.md.j2" if "trusts" in folder.parts[-2] else "memorandum.md.j2"
    names = BLOCKS[template].split()
    blocks = (f"{{% block {n} %}}\n\nOwn {n} text.\n\n{{% endblock %}}" for n in names)
    with TemporaryDirectory() as scratch:
        own, out = shutil.copytree(folder, Path(scratch, "own")), Path(scratch, "out")
        (own / template).write_text('{% extends "standard" %}' + "".join(blocks), "utf-8")
        facts = {"exit status": str(run("build", own, "--out", out, "--format", "html").status)}
        page = (out / "index.html").read_text("utf-8")
        facts |= {f"block {name}": "exists" for name in names if f"Own {name} text." in page}
        return facts | _tables_in(out, cells=False)


def rolled(folder):
    """Next year's folder by its meaning: the order of rows, comments and prose are left out."""
    with TemporaryDirectory() as scratch:
        facts = {"exit status": str(run("new", scratch, "--from", folder).status)}
        for path in sorted(Path(scratch).rglob("*.*")):
            name, text = path.relative_to(scratch).as_posix(), path.read_text("utf-8-sig")
            if path.suffix == ".toml":
                facts |= _leaves(tomllib.loads(text, parse_float=Decimal), f"{name}: ")
            elif path.suffix == ".csv":
                rows = list(csv.DictReader(io.StringIO(text)))
                facts[f"{name}: rows"] = str(len(rows))
                for row in rows:
                    filled = (f"{c}={plain(cell)}" for c, cell in sorted(row.items()) if cell)
                    facts[f"{name}: {' '.join(filled)}"] = "exists"
        return facts


def _leaves(table, start):
    facts = {}
    for key, value in table.items() if isinstance(table, dict) else enumerate(table, 1):
        if isinstance(value, dict | list):
            facts |= _leaves(value, f"{start}{key}.")
        else:
            is_prose = key == "reason" or start.endswith(": to_review.")
            facts[f"{start}{key}"] = "exists" if is_prose else plain(value)
    return facts


def _tables_in(folder, cells):
    facts = {}
    for path in sorted(folder.glob("*.csv")):
        facts |= _table(path.read_text("utf-8-sig"), cells, f"{path.name} ")
    return facts


def _table(text, cells, start=""):
    header, *rows = list(csv.reader(io.StringIO(text))) or [[]]
    facts = _columns(header, start)
    if cells:
        facts[f"{start}rows"] = str(len(rows))
        for at, row in enumerate(rows, 1):
            facts |= {f"{start}row {at} {c}": plain(v) for c, v in zip(header, row, strict=True)}
    return facts


def _columns(names, start):
    return {f"{start}column {at}": name for at, name in enumerate(names, 1)}
