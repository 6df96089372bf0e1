"""Put one small mistake at a time into the calculations, and count those that the tests catch.

    python benchmarks/mutations.py [--sample N] [--seed N] [--jobs N] [--only TEXT] [--worked]

The mistakes are cosmic-ray's. They are made in a copy of the repository, which has neither the
release pins nor ../shared. Only the quicker tests run, so the share caught is a lower bound.
Needs Linux or macOS.
"""

import argparse
import ast
import compileall
import difflib
import importlib
import multiprocessing
import os
import py_compile
import random
import resource
import shutil
import signal
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

ROOT = Path(__file__).resolve().parent.parent

PACKAGES = ("methods", "reserves", "revision")
# For each package or file, the tests that are run in turn until one fails.
TESTS = {
    "methods": ["tests/worked", "tests/methods", "tests/api"],
    "reserves": ["tests/worked/reserves", "tests/reserves"],
    "reserves/findings/variability.py": ["tests/worked/methods/test_variability.py"],
    "revision": ["tests/worked/revision", "tests/revision"],
    "revision/on_level/history.py": ["tests/new/test_next_revision.py"],
    "revision/outline.py": ["tests/audit/test_compare.py"],
    "revision/scope/leeway.py": ["tests/audit/test_checks.py"],
}
# Those that run another program, or search at random over whole filings.
TOO_SLOW = ("workbook", "a_damaged_table", "any_one_input", "any_selection", "no_sentence_derives")
NO_CALCULATION = (
    *("inputs.py", "checks.py", "description.py", "next_year.py"),
    *("report.py", "pages.py", "*sheets.py", "sheets/*.py"),
)

# cosmic-ray swaps each operator for every other. Most swaps, such as << for +, only crash and
# would flatter the tests, so these are the ones that a person might make.
ARITHMETIC = "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Mul Mod_FloorDiv Pow_Mul"
SETS = "BitOr_BitAnd BitAnd_BitOr"
COMPARISONS = "Lt_LtE LtE_Lt Gt_GtE GtE_Gt Lt_Gt Gt_Lt LtE_GtE GtE_LtE Eq_NotEq NotEq_Eq"
IDENTITY = "Is_IsNot IsNot_Is"
OPERATORS = (
    *(f"ReplaceBinaryOperator_{swap}" for swap in f"{ARITHMETIC} {SETS}".split()),
    *(f"ReplaceComparisonOperator_{swap}" for swap in f"{COMPARISONS} {IDENTITY}".split()),
    *(f"ReplaceUnaryOperator_Delete_{sign}" for sign in ("USub", "Not", "Invert")),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "ZeroIterationForLoop"),
    *("AddNot", "NumberReplacer"),
)

BINARY = ("arith_expr", "term", "power", "expr", "and_expr")  # as Python's grammar names them

SECONDS = 30  # of processor time for one test, after which it is taken to be in an endless loop
MEMORY = 3 * 2**30
LIBRARIES = ("hypothesis", "jinja2", "numpy", "pydantic", "rich.console", "tomlkit", "typer")


class Mutant(NamedTuple):
    file: Path  # under lossrev/
    line: int
    operator: str
    occurrence: int


def operator(name: str):
    return OperatorProvider()[name]()


def is_text(node: ast.AST | None) -> bool:
    if isinstance(node, ast.BinOp):
        return is_text(node.left) or is_text(node.right)
    return isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str)


def left_out(source: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Where annotations, and expressions that only put text together, start and end."""
    lines, nodes = source.encode().splitlines(), []
    for node in ast.walk(ast.parse(source)):
        nodes += [getattr(node, "annotation", None), getattr(node, "returns", None)]
        is_alias = isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias"
        if is_alias or is_text(node):
            nodes.append(node)

    def place(line: int, offset: int) -> tuple[int, int]:
        return line, len(lines[line - 1][:offset].decode())

    return [
        (place(node.lineno, node.col_offset), place(node.end_lineno, node.end_col_offset))
        for node in filter(None, nodes)
    ]


def is_code(name: str, node) -> bool:
    """Neither a swap of the stars that unpack, nor `not` before `x := y`, is a mistake to test."""
    if name == "AddNot":
        return all(child.type != "namedexpr_test" for child in node.children)
    return "Binary" not in name or node.parent.type in BINARY


def mutants_of(package: Path, file: Path) -> list[Mutant]:
    source = (package / file).read_text("utf-8")
    nodes, spans, found = list(ast_nodes(get_ast(source))), left_out(source), []
    for name in OPERATORS:
        positions = operator(name).mutation_positions
        places = [(node, start) for node in nodes for start, _ in positions(node)]
        for occurrence, (node, start) in enumerate(places):
            if is_code(name, node) and not any(first <= start < last for first, last in spans):
                found.append(Mutant(file, start[0], name, occurrence))
    return found


def population(package: Path) -> list[Mutant]:
    files = [file for name in PACKAGES for file in sorted((package / name).rglob("*.py"))]
    return [
        mutant
        for file in files
        if not any(map(file.match, NO_CALCULATION))
        for mutant in mutants_of(package, file.relative_to(package))
    ]


class TimeLimit:
    def pytest_runtest_logstart(self) -> None:
        signal.setitimer(signal.ITIMER_PROF, SECONDS)


def passes(tests: str, *, quietly: bool = True) -> bool:
    """In a fork of this process, which has the libraries imported but nothing of lossrev."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    status = 1
    try:
        if quietly:
            for stream in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        quick = " and ".join(f"not {name}" for name in TOO_SLOW)
        flags = ["-xq", "--assert=plain", "--tb=line", "--basetemp=../temp", "-k", quick]
        status = pytest.main([tests, *flags], [TimeLimit()])
        sys.stdout.flush()
    finally:
        os._exit(status)


def work_in_a_copy(original: Path) -> None:
    copy = shutil.copytree(original, original.parent / str(os.getpid()) / "copy")
    os.chdir(copy)
    os.environ["PYTHONPATH"] = str(copy)
    sys.path.insert(0, str(copy))
    sys.dont_write_bytecode = True  # or a mutant of the same size could outlive its turn
    compileall.compile_dir(copy, quiet=1, force=True)
    for library in LIBRARIES:
        importlib.import_module(library)


def survivor(mutant: Mutant, tests: list[str]) -> str | None:
    """The changed lines, if no test notices them."""
    path = Path("lossrev", mutant.file)
    source = path.read_text("utf-8")
    mutated = mutate_code(source, operator(mutant.operator), mutant.occurrence)
    try:
        path.write_text(mutated, "utf-8")
        py_compile.compile(str(path), doraise=True)
        if not all(map(passes, tests)):
            return None
    finally:
        path.write_text(source, "utf-8")
        py_compile.compile(str(path), doraise=True)
    changes = difflib.ndiff(source.splitlines(), mutated.splitlines())
    return "\n".join(f"  {line[0]} {line[1:].strip()}" for line in changes if line[0] in "+-")


def tests_of(mutant: Mutant, *, only_worked: bool) -> list[str]:
    tests = [each for part in TESTS if mutant.file.is_relative_to(part) for each in TESTS[part]]
    return [each for each in tests if each.startswith("tests/worked") or not only_worked]


def check(tests: str) -> None:
    if not passes(tests, quietly=False):
        raise RuntimeError(f"{tests} must pass before any mistake is made")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sample", type=int, default=200)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--only", default="", help="files whose path holds this, as in mack.py")
    parser.add_argument("--worked", action="store_true", help="run only the worked cases")
    args = parser.parse_args()
    os.nice(10)
    with tempfile.TemporaryDirectory() as scratch:
        skipped = shutil.ignore_patterns(".*", "__pycache__", "build", "release")
        original = shutil.copytree(ROOT, Path(scratch, "original"), ignore=skipped)
        every = [each for each in population(original / "lossrev") if args.only in str(each.file)]
        sample = random.Random(args.seed).sample(every, min(args.sample, len(every)))
        print(f"{len(sample)} of {len(every):,} mistakes, seed {args.seed}", flush=True)
        tests = [tests_of(mutant, only_worked=args.worked) for mutant in sample]
        context = multiprocessing.get_context("fork")
        with ProcessPoolExecutor(args.jobs, context, work_in_a_copy, (original,)) as workers:
            list(workers.map(check, sorted(set(chain(*tests)))))
            caught = 0
            results = zip(sample, workers.map(survivor, sample, tests), strict=True)
            for number, (mutant, change) in enumerate(results, 1):
                caught += change is None
                if change is not None:
                    print(f"{number}. {mutant.file}:{mutant.line}\n{change}", flush=True)
    print(f"Caught {caught} of {len(sample)}: {caught / len(sample):.1%}")


if __name__ == "__main__":
    main()
