"""Recording what a release gave, and the corrections made since.

    python tests/release/pins.py record RELEASE CHECKOUT   pin the release in that directory
    python tests/release/pins.py correct NAME "REASON"     accept whatever now differs

Each release has two archives here: its folders as it saved them, and its facts by subject.
"""

import json
import lzma
import os
import subprocess
import sys
import tarfile
import tomllib
from decimal import Decimal, InvalidOperation
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
RELEASES = sorted(p.name.removesuffix(".json.xz") for p in HERE.glob("*.json.xz"))
ABSENT = "(absent)"
BUNDLED = "bundled "  # starts the subject of today's copy of a folder, which has the same pins


@cache
def recorded(release):
    return json.loads(lzma.decompress((HERE / f"{release}.json.xz").read_bytes()))


def subject_names(release):
    saved = list(recorded(release))
    folders = [name.removeprefix("new --from ") for name in saved if name.startswith("new --from")]
    return saved + [BUNDLED + name for name in folders]


def observers(release, scratch):
    """By subject, a function that gives its facts under today's code."""
    from release.observing import figures, folder_names, subjects

    with tarfile.open(HERE / f"{release}.tar.xz") as archive:
        for member in archive:
            path = scratch / member.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    today = {BUNDLED + n: partial(figures, ROOT / "filings" / n) for n in folder_names(scratch)}
    return subjects(scratch) | today


@cache
def corrections():
    return [tomllib.loads(p.read_text("utf-8")) for p in sorted(HERE.glob("corrections/*.toml"))]


def expected(release, subject):
    """A correction applies where its `was` is the value so far, so their order does not matter."""
    saved = subject.removeprefix(BUNDLED)
    facts = dict(recorded(release)[subject]) if saved == subject else expected(release, saved)
    waiting = [change for each in corrections() for change in each.get(subject, {}).items()]
    while True:
        before = len(waiting)
        for key, change in list(waiting):
            if facts.get(key, ABSENT) == change["was"]:
                facts[key] = change["now"]
                waiting.remove((key, change))
        if len(waiting) == before:
            return facts


def differences(release, subject, observed):
    """By key, the pinned value and today's. A fact that is new is no difference."""
    # What `develop` prints has been through binary floats, whose last digits vary by machine.
    tolerance = Decimal("1e-9" if subject.startswith("develop") else "1e-20")
    pairs = {k: (was, observed.get(k, ABSENT)) for k, was in expected(release, subject).items()}
    return {key: pair for key, pair in pairs.items() if not _same(*pair, tolerance)}


def _same(was, now, tolerance):
    try:
        return was == now or abs(Decimal(was) - Decimal(now)) <= tolerance * (abs(Decimal(was)) + 1)
    except InvalidOperation:
        return False


def record(release, checkout):
    filings = Path(checkout).resolve() / "filings"
    with tarfile.open(HERE / f"{release}.tar.xz", "w:xz") as archive:
        for path in sorted(p for p in filings.rglob("*") if p.is_file()):
            member = tarfile.TarInfo(path.relative_to(filings).as_posix())
            member.size = path.stat().st_size
            with path.open("rb") as file:
                archive.addfile(member, file)
    paths = os.pathsep.join(map(str, [filings.parent, filings.parent / "tests"]))
    command = [sys.executable, "-B", __file__, "observe", release, filings]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": paths}, check=True)


def observe(release, filings):
    """The half of `record` that runs on the release's own code."""
    from observing import subjects

    facts = {name: observer() for name, observer in subjects(Path(filings)).items()}
    for name, own in facts.items():
        folder, what_if, _ = name.partition(" --")
        if what_if and folder in facts and "exit status" not in own:
            facts[name] = {id: value for id, value in own.items() if facts[folder].get(id) != value}
    (HERE / f"{release}.json.xz").write_bytes(lzma.compress(json.dumps(facts).encode()))


def correct(name, reason):
    sys.path[:0] = [str(ROOT), str(ROOT / "tests")]
    path = HERE / "corrections" / f"{name}.toml"
    path.unlink(missing_ok=True)  # a correction is written afresh
    found = {}
    corrections().append(found)
    for release in RELEASES:
        with TemporaryDirectory() as scratch:
            observer = observers(release, Path(scratch))
            for subject in subject_names(release):
                observed = observer[subject]()
                changed = differences(release, subject, observed)
                if changed and subject.startswith("new --from"):  # also what came in their place
                    known = expected(release, subject)
                    changed |= {k: (ABSENT, v) for k, v in observed.items() if k not in known}
                for key, (was, now) in changed.items():
                    found.setdefault(subject, {})[key] = {"was": was, "now": now}
    if not found:
        sys.exit("Nothing differs.")
    quoted = partial(json.dumps, ensure_ascii=False)
    lines = [f"reason = {quoted(reason)}"]
    for subject, changes in found.items():
        print(f"{subject}: {len(changes)} changed")
        lines += ["", f"[{quoted(subject)}]"]
        for key, each in changes.items():
            was, now = quoted(each["was"]), quoted(each["now"])
            lines.append(f"{quoted(key)} = {{ was = {was}, now = {now} }}")
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
    print(f"Wrote {path}. Check that the reason covers every line.")


if __name__ == "__main__":
    actions = {"record": record, "observe": observe, "correct": correct}
    if len(sys.argv) != 4 or sys.argv[1] not in actions:
        sys.exit(__doc__)
    actions[sys.argv[1]](*sys.argv[2:])
