"""Exit status 1 means that the audit failed, and nothing else."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import copy_of, run

needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
# Long, short enough to wait in the buffer, through rich, and through typer.
PRINTING = ["figures example --csv", "explain example trend.wage", "audit example", "--help"]


def lossrev(*args, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-m", "lossrev", *args], input=b"", **streams)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize("command", PRINTING)
def test_a_closed_pipe_is_quiet(closed_pipe, command):
    done = lossrev(*command.split(), stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_closed_pipe_hides_no_failure(tmp_path, closed_pipe):
    folder = copy_of("example", tmp_path)
    (folder / "printed.csv").write_text("id,printed,where\ntrend.wage,1.500,Page 1\n", "utf-8")
    assert lossrev("audit", folder, stdout=closed_pipe).returncode == 1
    assert lossrev("audit", "no-such-folder", stderr=closed_pipe).returncode == 2


@needs_full_disk
@pytest.mark.parametrize("command", PRINTING)
def test_a_full_disk_is_one_line(command):
    with Path("/dev/full").open("wb") as full:
        done = lossrev(*command.split(), stdout=full)
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert line == b"error: standard output: cannot be written: No space left on device"


@needs_full_disk
def test_a_lost_warning_is_no_success():
    with Path("/dev/full").open("wb") as full:
        done = lossrev("figures", "example", "--csv", "--set", "trend.wage=1.047", stderr=full)
    assert done.returncode == 2


@pytest.mark.parametrize("where", ["commands._app", "figures.announced_run"])
@pytest.mark.parametrize(
    ("error", "status", "lines"),
    [(KeyboardInterrupt(), 130, 0), (OSError(errno.ENOSPC, "No space left on device"), 2, 1)],
)
def test_ctrl_c_and_a_full_disk_at_any_stage(monkeypatch, where, error, status, lines):
    def fail(*_):
        raise error

    monkeypatch.setattr(f"lossrev.cli.{where}", fail)
    done = run("figures", "example")
    assert (done.status, len(done.err.splitlines())) == (status, lines)
