"""A set of files is written whole or not at all, whatever goes wrong."""

import errno
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import ROOT, contents, run

from lossrev.figures import InputError
from lossrev.writing import Result, lock, sole_writer, write_result

NAMES = ("a.pdf", "b.xlsx", "c.csv")
LOSS_RUN = ROOT / "tests" / "release" / "inputs" / "loss_run.csv"
# Over `before`: b.xlsx is kept, a.pdf removed, c.csv and the record leave, and three files come.
MOVES = range(7)


def write(out, result, names=NAMES):
    files = dict.fromkeys(names, result.encode())
    return write_result(out, files, Result(result, result), inputs=[], usual=NAMES)


@pytest.fixture
def before(tmp_path):
    write(tmp_path, "old")
    (tmp_path / "b.xlsx").write_bytes(b"edited")
    return contents(tmp_path)


def fail_at(monkeypatch, move, error, *, after=False):
    replace, moves = Path.replace, iter(range(100))

    def failing(origin, target):
        fails = next(moves) == move
        if after or not fails:
            replace(origin, target)
        if fails:
            raise error

    monkeypatch.setattr(Path, "replace", failing)


@pytest.mark.parametrize("move", MOVES)
def test_a_refused_rename_leaves_the_old_set(tmp_path, before, monkeypatch, move):
    fail_at(monkeypatch, move, PermissionError(errno.EACCES, "Access is denied", "temporary"))
    with pytest.raises(InputError, match="cannot be written: Access is denied") as refused:
        write(tmp_path, "new", NAMES[1:])
    assert contents(tmp_path) == before
    named = Path(refused.value.problems[0].source.file)
    assert named in (tmp_path, *(tmp_path / name for name in NAMES))


@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("move", MOVES)
def test_ctrl_c_leaves_the_old_set(tmp_path, before, monkeypatch, move, after):
    fail_at(monkeypatch, move, KeyboardInterrupt(), after=after)
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path, "new", NAMES[1:])
    assert contents(tmp_path) == before


KILLED = """
import os, pathlib, sys
from lossrev.writing import Result, write_result
replace, moves = pathlib.Path.replace, iter(range(100))
pathlib.Path.replace = lambda *a: os._exit(9) if next(moves) == int(sys.argv[2]) else replace(*a)
files = dict.fromkeys(["b.xlsx", "c.csv"], b"new")
write_result(pathlib.Path(sys.argv[1]), files, Result("new", "new"), inputs=[], usual=[])
"""


@pytest.mark.parametrize("move", MOVES)
def test_a_kill_leaves_no_mixture_and_the_next_build_clears_up(tmp_path, before, move):
    command = [sys.executable, "-c", KILLED, tmp_path, str(move)]
    assert subprocess.run(command, input=b"", capture_output=True).returncode == 9
    assert not {b"old", b"new"} <= {contents(tmp_path).get(name) for name in NAMES}
    write(tmp_path, "third")
    after = contents(tmp_path)
    del after[".lossrev.json"]
    assert after == dict.fromkeys(NAMES, b"third") | {"b.kept-1.xlsx": b"edited"}


def test_what_a_killed_build_of_the_first_release_left_is_cleared(tmp_path):
    for name in (".building-k3x_9qaz", ".building-plans"):
        (tmp_path / name).mkdir()
    write(tmp_path, "new")
    assert [path.name for path in tmp_path.glob(".building-*")] == [".building-plans"]


def test_a_move_that_cannot_be_undone_is_said(tmp_path, before, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    fail_at(monkeypatch, 6, OSError(errno.EIO, "Input/output error"))
    monkeypatch.setattr("shutil.move", refuse)
    with pytest.raises(InputError, match="now lacks some files"):
        write(tmp_path, "new", NAMES[1:])
    assert b"old" not in contents(tmp_path).values()
    assert contents(tmp_path)["b.kept-1.xlsx"] == b"edited"


def test_a_full_disk_names_the_file_and_leaves_no_directory(tmp_path, monkeypatch):
    def full(path, _):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    monkeypatch.setattr(Path, "write_bytes", full)
    out = tmp_path / "new" / "data"
    status, _, err = run("triangle", LOSS_RUN, "--out", out)
    assert status == 2
    assert err.endswith(f"{out / 'triangles.csv'}: cannot be written: No space left on device\n")
    assert contents(tmp_path) == {}


def test_a_directory_in_the_way_leaves_the_others_as_they_were(tmp_path):
    (tmp_path / "old.csv").write_bytes(b"old")
    (tmp_path / "taken").mkdir()
    refused = pytest.raises(InputError, match="taken: cannot be written")
    with refused, sole_writer(tmp_path) as directory:
        directory.replace(dict.fromkeys(["old.csv", "data/new.csv", "taken"], b"new"))
    assert contents(tmp_path) == {"old.csv": b"old", "taken": None}


def test_an_open_document_stays_whole(tmp_path, before):
    """Windows refuses to rename an open file. Elsewhere its reader keeps the old one."""
    with (tmp_path / "c.csv").open("rb") as reader:
        if sys.platform == "win32":
            with pytest.raises(InputError, match=r"c\.csv: cannot be written.*close it"):
                write(tmp_path, "new")
            assert contents(tmp_path) == before
        else:
            write(tmp_path, "new")
        assert reader.read() == b"old"


def test_writers_take_turns(tmp_path):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda n: write(tmp_path, f"result {n}"), range(30)))
    after = contents(tmp_path)
    assert set(after) == {".lossrev.json", *NAMES}
    (last,) = {after[name] for name in NAMES}
    assert b'"%s"' % last in after[".lossrev.json"]


def test_a_writer_does_not_wait_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "_PATIENCE", 0.1)
    with sole_writer(tmp_path), pytest.raises(InputError, match="another lossrev is writing here"):
        write(tmp_path, "new")
    assert contents(tmp_path) == {}


def test_files_may_be_opened_by_whoever_may_open_others_there(tmp_path):
    write(tmp_path, "new")
    (tmp_path / "own").write_bytes(b"")
    assert (tmp_path / "a.pdf").stat().st_mode == (tmp_path / "own").stat().st_mode


def test_new_takes_a_directory_that_holds_only_what_a_killed_one_left(tmp_path):
    (tmp_path / ".lossrev-writing").mkdir()
    (tmp_path / ".lossrev-lock").touch()
    assert run("new", tmp_path).status == 0
    assert sorted(contents(tmp_path)) == ["data", "filing.toml", "selections.toml"]
