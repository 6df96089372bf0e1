"""Time lossrev beside its peers: python benchmarks/bench.py [ROW ...] [--runs N]

Prints a Markdown table, and ends with status 1 if a target is missed or a row cannot be run.
"""

import argparse
import csv
import hashlib
import os
import platform
import shutil
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measure import Command, Cost, Failed, run, side_by_side

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "build" / "bench"
LOSSREV = Path(sys.executable).with_name("lossrev")


class Check(NamedTuple):
    """One target: `measured` may be at most `bound`, or with `at_least` no less."""

    ours: Cost
    what: str
    measured: float
    bound: float
    peer: Cost | None = None
    at_least: bool = False

    @property
    def passed(self) -> bool:
        return self.measured >= self.bound if self.at_least else self.measured <= self.bound


def time_over(ours: Cost, peer: Cost, name: str, bound: float) -> Check:
    return Check(ours, f"time ÷ {name}", ours.seconds / peer.seconds, bound, peer)


def faster_than(ours: Cost, peer: Cost, name: str, bound: float) -> Check:
    return Check(ours, f"times faster than {name}", peer.seconds / ours.seconds, bound, peer, True)


def memory(ours: Cost, bound: float) -> Check:
    return Check(ours, "peak MB", ours.megabytes, bound)


def beside_the_import(runs: int, share: float, megabytes: int, *words: object) -> Iterator[Check]:
    ours, peer = side_by_side(runs, [LOSSREV, *words], [peer_python(), "-c", "import chainladder"])
    yield time_over(ours, peer, "importing chainladder", share)
    yield memory(ours, megabytes)


def figures(runs: int) -> Iterator[Check]:
    return beside_the_import(runs, 0.3, 150, "figures", "2008", "--csv")


def explain(runs: int) -> Iterator[Check]:
    return beside_the_import(runs, 0.3, 150, "explain", "2008", "summary.total_change")


def build(runs: int) -> Iterator[Check]:
    return beside_the_import(runs, 1.5, 800, "build", "2008", "--out", WORK / "2008")


def check_paid(ours: Cost, *others: Cost) -> None:
    paid = sum(float(row["paid"]) for row in csv.DictReader(ours.printed.splitlines()))
    for other in others:
        if abs(float(other.printed) / paid - 1) > 1e-9:
            raise Failed(f"our paid triangle adds up to {paid}, and a peer's to {other.printed}")


def triangle(runs: int) -> Iterator[Check]:
    file = loss_run(5_000_000)
    ours, bare, peer = side_by_side(
        runs,
        [LOSSREV, "triangle", file, "--csv"],
        [sys.executable, HERE / "peers.py", "bare_polars", file],
        in_peer("chainladder_triangle", file),
    )
    check_paid(ours, bare, peer)
    yield time_over(ours, bare, "bare polars", 2)
    yield faster_than(ours, peer, "pandas with chainladder", 5)
    yield memory(ours, 1000)


def triangle_xlsx(runs: int) -> Iterator[Check]:
    file = loss_run(100_000, "xlsx")
    ours, bare = side_by_side(
        runs,
        [LOSSREV, "triangle", file, "--csv"],
        [sys.executable, HERE / "peers.py", "bare_fastexcel", file],
    )
    check_paid(ours, bare)
    yield time_over(ours, bare, "bare fastexcel", 2.5)


def triangle_50m(runs: int) -> Iterator[Check]:
    small, large = ([LOSSREV, "triangle", loss_run(n), "--csv"] for n in (5_000_000, 50_000_000))
    base, ours = side_by_side(runs, small, large)
    yield time_over(ours, base, "5 million rows", 12)
    yield memory(ours, 4000)


def bootstrap(runs: int) -> Iterator[Check]:
    file = WORK / "taylor_ashe.csv"
    run(in_peer("taylor_ashe", file))
    ours, peer = side_by_side(
        runs,
        [LOSSREV, "develop", file, "--bootstrap", 10_000, "--seed", 1],
        in_peer("chainladder_bootstrap"),
    )
    yield faster_than(ours, peer, "chainladder", 7)


def classes(runs: int) -> Iterator[Check]:
    commands = []
    for count in (600, 6000):
        folder = WORK / f"invented-{count}-classes"
        shutil.rmtree(folder, ignore_errors=True)
        run([sys.executable, HERE / "class_filing.py", count, folder])
        commands.append([LOSSREV, "build", folder, "--out", WORK / f"{count}-classes"])
    base, ours = side_by_side(runs, *commands)
    yield time_over(ours, base, "600 classes", 12)
    yield Check(ours, "memory ÷ 600 classes", ours.megabytes / base.megabytes, 12, base)


ROWS: dict[str, Callable[[int], Iterator[Check]]] = {
    row.__name__.replace("_", "-"): row
    for row in (figures, explain, build, triangle, triangle_xlsx, triangle_50m, bootstrap, classes)
}


@cache
def peer_python() -> Path:
    """The peer's own environment, made again whenever its pins change."""
    pins, folder = HERE / "peer-requirements.txt", WORK / "peer"
    python, installed = folder / "bin" / "python", folder / "installed.txt"
    if not installed.exists() or installed.read_bytes() != pins.read_bytes():
        print("Installing the peer", file=sys.stderr)
        run([sys.executable, "-m", "venv", "--clear", folder])
        run([python, "-m", "pip", "install", "--quiet", "-r", pins])
        run([python, "-c", "import chainladder"])  # its first import also builds a font list
        shutil.copy(pins, installed)
    return python


def in_peer(job: str, *words: object) -> Command:
    return [peer_python(), HERE / "peers.py", job, *words]


def loss_run(rows: int, ending: str = "csv") -> Path:
    """Named for the script that writes it, so that a file from an older script is never used."""
    script = HERE / "loss_run.py"
    version = hashlib.sha256(script.read_bytes()).hexdigest()[:8]
    file = WORK / f"invented-loss-run-{rows}-{version}.{ending}"
    if not file.exists():
        for older in WORK.glob(f"invented-loss-run-{rows}-*"):
            older.unlink()
        if shutil.disk_usage(WORK).free < 60 * rows:
            raise Failed(f"{rows:,} rows need {60 * rows / 10**9:.1f} GB of free disk")
        print(f"Writing {file.name}", file=sys.stderr)
        run([sys.executable, script, rows, f"{file}.part"])
        Path(f"{file}.part").replace(file)
    return file


def shown(cost: Cost | None) -> str:
    if not cost:
        return ""
    return f"{cost.seconds:.2f} s (CPU {cost.cpu_seconds:.2f} s), {cost.megabytes:,.0f} MB"


def print_line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}")
    parser.add_argument("--runs", type=int, default=3, help="the quickest counts (default: 3)")
    arguments = parser.parse_args()
    if set(arguments.rows) - set(ROWS) or arguments.runs < 1:
        parser.error(f"expected one run or more, and rows among {', '.join(ROWS)}")
    WORK.mkdir(parents=True, exist_ok=True)

    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
    print(f"Python {platform.python_version()}, the quickest of {arguments.runs}\n")
    header = ("Row", "lossrev", "Compared with", "Measure", "Found", "Target", "Result")
    print_line(*header)
    print_line(*["---"] * len(header))
    all_passed = True
    for name in arguments.rows or ROWS:
        try:
            for check in ROWS[name](arguments.runs):
                found = f"{check.measured:,.{2 * (check.bound < 100)}f}"
                target = f"at {'least' if check.at_least else 'most'} {check.bound:,}"
                result = "pass" if check.passed else "miss"
                costs = (shown(check.ours), shown(check.peer))
                print_line(name, *costs, check.what, found, target, result)
                all_passed &= check.passed
        except Failed as failure:
            print_line(name, "", "", "", "", "", "failed")
            print(f"{name}: {failure}", file=sys.stderr)
            all_passed = False
    sys.exit(0 if all_passed else 1)


if __name__ == "__main__":
    main()
