"""The worked example of docs/architecture.md, added to a copy of the source."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, copy_of, edit

BUDGET = "year,spent,premium\n" + "".join(
    f"{2018 + at},{spent},{280 + at}000000\n"
    for at, spent in enumerate([1100000, 1130000, 1150000, 11900000, 1220000, 1260000])
)

IN_A_STUDY = {
    'exhibits={"fraud_fund": "N"}': 'numbered={"fraud_fund": "Fraud fund"}',
    'Exhibit(scope.exhibit("fraud_fund"), "Fraud fund", [Sheet("Surcharge", tables)])': (
        'page("fraud_fund", "Surcharge", *tables)'
    ),
    "scope.table": "folder.table",
    "revision.scope.calculation import Scope": "reserves.pages import page",
    "scope: Scope": "folder",
    ", summary: Summary": "",
    " * summary.total_change": "",
    "revision.fraud_fund": "reserves.fraud_fund",
}


@pytest.fixture(scope="module")
def lossrev(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for name in ("lossrev", "templates"):
        shutil.copytree(ROOT / name, source / name)
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    package = source / "lossrev/revision/fraud_fund"
    package.mkdir()
    (package / "__init__.py").touch()
    for name, text in re.findall(r"```\w+\n\{?# (\S+\.(?:py|j2))[^\n]*\n(.*?)```", page, re.S):
        (package / name).write_text(text, "utf-8")
    in_a_study = shutil.copytree(package, source / "lossrev/reserves/fraud_fund")
    (in_a_study / "checks.py").unlink()
    for file in in_a_study.iterdir():
        text = file.read_text("utf-8")
        for old, new in IN_A_STUDY.items():
            text = text.replace(old, new)
        file.write_text(text, "utf-8")
    edit(source / "lossrev/reserves/flow.py", "\n)\n", "\n    fraud_fund=[],\n)\n")
    line = re.search(r"```text\n( +fraud_fund=.*\n)```", page)[1]
    edit(source / "lossrev/revision/flow.py", "\n)\n", f"\n{line})\n")

    def run(*args):
        command = [sys.executable, "-m", "lossrev", *map(str, args)]
        env = os.environ | {"PYTHONPATH": str(source), "PYTHONUTF8": "1"}
        return subprocess.run(command, cwd=source, env=env, capture_output=True, encoding="utf-8")

    return run


@pytest.fixture
def folder(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "[names]", '[fraud_fund]\npresent = "0.40%"\n\n[names]')
    (folder / "data/fraud_budget.csv").write_text(BUDGET, "utf-8")
    return folder


def test_it_is_calculated_shown_checked_and_rolled_forward(lossrev, folder, tmp_path):
    surcharge = f"{17_760_000 / (1_695_000_000 * 1.0693):.2%}"
    built = lossrev("build", folder, "--out", tmp_path / "out", "--format", "html")
    assert (built.returncode, built.stderr) == (0, "")
    page = re.sub(r"<[^>]*>", "", (tmp_path / "out/index.html").read_text("utf-8"))
    assert re.search(rf"The surcharge is {surcharge} of premium, .* \(Exhibit N\)", page)
    assert "11,900,000" in page
    assert "data/fraud_budget.csv line 5" in lossrev("audit", folder).stdout

    assert lossrev("new", tmp_path / "next", "--from", folder).returncode == 0
    assert "present = 0.0098" in (tmp_path / "next/filing.toml").read_text("utf-8")
    assert "2023,,\n" in (tmp_path / "next/data/fraud_budget.csv").read_text("utf-8")


def test_its_declarations_check_its_inputs(lossrev, folder):
    edit(folder / "data/fraud_budget.csv", "1100000", "-1100000")
    assert "line 2, spent: expected zero or more" in lossrev("figures", folder).stderr
    edit(folder / "filing.toml", 'present = "0.40%"', "")
    assert 'missing: present surcharge, such as "0.4%"' in lossrev("figures", folder).stderr
    edit(folder / "filing.toml", "[fraud_fund]", "")
    assert "unless filing.toml has a [fraud_fund] table" in lossrev("figures", folder).stderr


def test_it_goes_into_a_study_too(lossrev, tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    edit(folder / "filing.toml", "[discount]", '[fraud_fund]\npresent = "0.40%"\n\n[discount]')
    (folder / "data/fraud_budget.csv").write_text(BUDGET, "utf-8")
    built = lossrev("build", folder, "--out", tmp_path / "out", "--format", "html")
    assert (built.returncode, built.stderr) == (0, "")
    page = re.sub(r"<[^>]*>", "", (tmp_path / "out/index.html").read_text("utf-8"))
    assert re.search(rf"The surcharge is {17_760 / 1_695_000:.2%} of .* \(Exhibit \d+\)", page)
    assert lossrev("new", tmp_path / "next", "--from", folder).returncode == 0
    assert "present = 0.0105" in (tmp_path / "next/filing.toml").read_text("utf-8")
