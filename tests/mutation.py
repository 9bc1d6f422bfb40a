"""Mutation testing: break one module in small ways, and list the breaks (mutants) that its quick tests let through.

    make mutate MODULE=stats/intervals [TESTS="tests/stats tests/other.py"] [SAMPLE=50] [SEED=1]

Cosmic Ray makes the mutants and runs the tests, in a temporary copy of the project, so the source is never changed.
"""

import argparse
import ast
import difflib
import json
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cosmic_ray.work_db import WorkDB, use_db
from cosmic_ray.work_item import MutationSpec, TestOutcome, WorkerOutcome, WorkItem, WorkResult

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = Path("src/fishsim")
CONFIG, SESSION = "cosmic-ray.toml", "session.sqlite"
PYTEST = (sys.executable, "-m", "pytest", "--exitfirst", "--quiet", "-m", "not long")
NOT_COPIED = {".git", ".venv", ".snakemake", ".mypy_cache", ".ruff_cache", ".hypothesis", "dist", "results", "site"}
# Cosmic Ray replaces each operator by every other one. Most such mutants, such as `a << b` for `a * b`, only raise a
# TypeError, which costs time and flatters the score. These are the replacements that a person could make by mistake.
LIKELY_SLIPS = {
    "ReplaceBinaryOperator": "Add_Sub Sub_Add Mul_Div Div_Mul Pow_Mul FloorDiv_Div Mod_Div BitAnd_BitOr BitOr_BitAnd",
    "ReplaceComparisonOperator": "Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is Lt_LtE LtE_Lt Gt_GtE GtE_Gt "
    "Lt_Gt Gt_Lt LtE_GtE GtE_LtE",
    "ReplaceUnaryOperator": "Delete_USub Delete_Not Delete_Invert",
}


def find_module(name: str) -> Path:
    """Return the path, from the project's root, of the module or package with a name such as `stats/intervals`."""
    modules = {}
    for file in (ROOT / PACKAGE).rglob("*.py"):
        relative = file.relative_to(ROOT / PACKAGE)
        modules[relative.with_suffix("").as_posix().removesuffix("/__init__")] = PACKAGE / relative
    key = name.removeprefix(f"{PACKAGE.as_posix()}/").removesuffix(".py").removesuffix("/__init__").rstrip("/")
    if not key:
        sys.exit(f"Name a module of {PACKAGE}, as in: make mutate MODULE=stats/intervals")
    if key not in modules:
        close = [each for each in sorted(modules) if each.endswith(f"/{key}")] or difflib.get_close_matches(
            key, modules
        )
        hint = f"Did you mean {' or '.join(map(repr, close))}?" if close else "Name one as in MODULE=stats/intervals."
        sys.exit(f"Unknown module '{name}': there is no {PACKAGE / key}.py. {hint}")
    return modules[key]


def mirrored_tests(module: Path) -> str:
    """Return the test file that mirrors a module, or the folder of tests that mirrors a package."""
    folder = "tests" / module.parent.relative_to(PACKAGE)
    tests = folder if module.stem == "__init__" else folder / f"test_{module.name}"
    if not (ROOT / tests).exists():
        sys.exit(f"{module} has no {tests}. Name its tests with TESTS=.")
    return str(tests)


def copy_project(copy: Path) -> None:
    def ignored(folder: str, names: list[str]) -> set[str]:
        return {"__pycache__"} | (NOT_COPIED if Path(folder) == ROOT else set())

    shutil.copytree(ROOT, copy, ignore=ignored, ignore_dangling_symlinks=True)


def run_in(copy: Path, *command: str) -> str:
    """Run a command in the copy, where it imports the copy's fishsim, and return what it prints."""
    environment = os.environ | {
        "PYTHONPATH": str(copy / "src"),
        "FISHSIM_CACHE_DIR": str(copy.parent / "cache"),  # so that compiled mutants do not fill the user's cache
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }
    return subprocess.check_output(command, cwd=copy, env=environment, stderr=subprocess.STDOUT, text=True)


def run_baseline(copy: Path, module: Path, tests: list[str]) -> float:
    """Run the tests without any mutant, and return the seconds that they took. Stop unless they pass."""
    start = time.monotonic()
    try:
        output = run_in(copy, *PYTEST, *tests)
    except subprocess.CalledProcessError as error:
        sys.exit(
            f"{error.output}\nThe quick tests in {' '.join(tests)} do not pass without any mutant, so none was tried."
        )
    print(f"Without any mutant: {output.splitlines()[-1]}", flush=True)
    # The bytecode of this run speeds up the later ones, but the module's own could pass for that of a mutant.
    for bytecode in (copy / module.parent).glob(f"__pycache__/{module.stem}.*"):
        bytecode.unlink()
    return time.monotonic() - start


def write_config(copy: Path, module: Path, tests: list[str], timeout: float) -> None:
    (copy / CONFIG).write_text(
        "[cosmic-ray]\n"
        f"module-path = {json.dumps(module.as_posix())}\n"
        f"test-command = {json.dumps(shlex.join([*PYTEST, '--tb=no', *tests]), ensure_ascii=False)}\n"
        f"timeout = {timeout:.1f}\n"
        'distributor.name = "local"\n',
        encoding="utf-8",
    )


def typing_code(source: str) -> list[ast.expr | ast.stmt]:
    """Return the annotations and `if TYPE_CHECKING` blocks of a module, which only a type checker reads."""
    nodes = list(ast.walk(ast.parse(source)))
    annotations = [getattr(node, field, None) for node in nodes for field in ("annotation", "returns")]
    blocks = [node for node in nodes if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"]
    return [*filter(None, annotations), *blocks]


def is_worth_trying(mutation: MutationSpec, ignored: list[ast.expr | ast.stmt]) -> bool:
    """Return whether a mutation is a likely slip, outside the `ignored` code."""
    family, _, replacement = mutation.operator_name.removeprefix("core/").partition("_")
    if family in LIKELY_SLIPS and replacement not in LIKELY_SLIPS[family].split():
        return False
    start = tuple(mutation.start_pos)
    return not any((node.lineno, node.col_offset) <= start < (node.end_lineno, node.end_col_offset) for node in ignored)


def in_source_order(item: WorkItem) -> tuple[tuple[int, int], str, int]:
    (mutation,) = item.mutations
    return mutation.start_pos, mutation.operator_name, mutation.occurrence


def choose_mutants(session: WorkDB, source: str, sample: int | None, seed: int) -> tuple[int, int]:
    """Mark the mutants that are not to be tried as skipped. Return how many are left, and of how many worth trying."""
    items, ignored = sorted(session.work_items, key=in_source_order), typing_code(source)
    worth_trying = [item.job_id for item in items if is_worth_trying(item.mutations[0], ignored)]
    chosen = set(random.Random(seed).sample(worth_trying, len(worth_trying))[:sample])
    if skipped := [item.job_id for item in items if item.job_id not in chosen]:
        session.set_multiple_results(skipped, WorkResult(worker_outcome=WorkerOutcome.SKIPPED))
    return len(chosen), len(worth_trying)


def report(session: WorkDB, module: Path) -> None:
    """Print each surviving mutant as a short diff, and then the share of mutants that were killed."""
    results = sorted(session.completed_work_items, key=lambda pair: in_source_order(pair[0]))
    tried = [(item, result) for item, result in results if result.worker_outcome != WorkerOutcome.SKIPPED]
    for item, result in tried:
        if result.test_outcome not in (TestOutcome.KILLED, TestOutcome.SURVIVED):
            sys.exit(f"Cosmic Ray could not test a mutant, so there is no score.\n{result.output}")
        if result.test_outcome == TestOutcome.SURVIVED:
            print(f"\n{module}:{item.mutations[0].start_pos[0]}")
            for sign, code in re.findall(r"^([-+])(?![-+]{2}) *(.*)", result.diff, re.MULTILINE):
                print(f"  {sign} {code}")
    killed = [result for _, result in tried if result.test_outcome == TestOutcome.KILLED]
    timed_out = sum(result.output == "timeout" for result in killed)
    print(
        f"\n{module}: the tests killed {len(killed)} of {len(tried)} mutants ({100 * len(killed) // len(tried)}%)"
        + (f", {timed_out} of them by running out of time." if timed_out else ".")
    )


def mutate(module: Path, tests: list[str], sample: int | None, seed: int) -> None:
    cosmic_ray = (sys.executable, "-m", "cosmic_ray.cli")
    with tempfile.TemporaryDirectory(prefix="fishsim-mutation-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder) / "project"
        copy_project(copy)
        seconds = run_baseline(copy, module, tests)
        write_config(copy, module, tests, timeout=30 + 5 * seconds)
        run_in(copy, *cosmic_ray, "init", CONFIG, SESSION)
        with use_db(copy / SESSION, WorkDB.Mode.open) as session:
            chosen, possible = choose_mutants(session, (copy / module).read_text(encoding="utf-8"), sample, seed)
            if not chosen:
                sys.exit(f"{module} has nothing to mutate.")
            print(f"Trying {chosen} of {possible} mutants, at about {seconds:.0f} s each.", flush=True)
            run_in(copy, *cosmic_ray, "exec", CONFIG, SESSION)
            report(session, module)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__.splitlines()[0])
    parser.add_argument("module", nargs="?", default="", help=f"a module of {PACKAGE}, such as stats/intervals")
    parser.add_argument("--tests", nargs="+", help="the tests to run; by default the file that mirrors the module")
    parser.add_argument("--sample", type=int, help="how many mutants to try, drawn at random; by default all")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the sample")
    arguments = parser.parse_args()
    if arguments.sample is not None and arguments.sample < 1:
        parser.error("the sample must have at least 1 mutant")
    module = find_module(arguments.module)
    # An absolute path would lead back out of the copy.
    tests = [path.removeprefix(f"{ROOT}{os.sep}") for path in arguments.tests or [mirrored_tests(module)]]
    try:
        mutate(module, tests, arguments.sample, arguments.seed)
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.output}\nCosmic Ray failed, so there is no score.")
    except KeyboardInterrupt:
        sys.exit("Interrupted. The source was not changed.")


if __name__ == "__main__":
    main()
