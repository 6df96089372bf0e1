import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything a test can need is installed, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("LOSSREV_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skips are not allowed here: {report.longrepr}"
    return report


@pytest.fixture(params=["one piece", "a piece a line"])
def pieces(request, monkeypatch):
    """A long file goes through polars' reader and a short one does not, so both are tried."""
    from lossrev.tables.large import delimited

    if request.param == "a piece a line":
        whole = delimited._pieces

        def by_line(*args):
            lines = b"".join(whole(*args)).splitlines(True)
            ends = [at for at, line in enumerate(lines) if b"paid" in line.lower()]
            first = ends[0] + 2 if ends else len(lines)
            return iter([b"".join(lines[:first]), *lines[first:]])

        monkeypatch.setattr(delimited, "_pieces", by_line)
