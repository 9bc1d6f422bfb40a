"""What a user waits for: the workflow beside an empty one, and beside version 0.2.0. Times are by the clock."""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.commands import snakemake, summaries
from benchmarks.timing import Measurement
from fishsim.config.project import shipped_home

BASELINE_COMMIT = "0e5df7c"  # version 0.2.0
SMALL_STUDY = """\
question: How does the penalty change the stock?
model: household
design: {kind: grid, axes: {penalty: [0, 1, 3]}}
"""
_REPEATS = 3


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        small, whole, baseline, empty = (Path(name, part) for part in ("small", "whole", "baseline", "empty"))
        for folder in (small, whole, baseline, empty):
            folder.mkdir()
        _check_out(baseline)
        before = snakemake(baseline, home=baseline)
        studies = [file.parent.name for file in baseline.glob("results/*/provenance.json")]
        after = snakemake(whole, *studies)
        snakemake(whole)  # any study that has been added since
        by_turns = [(snakemake(whole).seconds, _empty_workflow(empty)) for _ in range(_REPEATS)]
        nothing, idle = map(min, zip(*by_turns, strict=True))
        return [
            _new_seed(small, empty, least_speedup=1 / 1.5),
            Measurement(
                "The studies of version 0.2.0, from nothing",
                after.seconds,
                "version 0.2.0",
                before.seconds,
                least_speedup=1 / 1.25,
                agreement="every summary is the same",
                agrees=summaries(baseline / "results").items() <= summaries(whole / "results").items(),
                megabytes=after.megabytes,
                most_megabytes=1000,
            ),
            Measurement(
                "Every study, with nothing to do",
                nothing,
                "an empty workflow",
                idle,
                least_speedup=1 / 1.5,
                agreement="no job ran",
                agrees="Nothing to be done" in (whole / "snakemake.log").read_text(),
            ),
            _new_seed(whole, empty, ", beside the results of all other studies"),
        ]


def _new_seed(folder: Path, empty: Path, words: str = "", least_speedup: float | None = None) -> Measurement:
    (folder / "config/experiment").mkdir(parents=True)
    (folder / "config/experiment/small.yaml").write_text(SMALL_STUDY)
    times, idles, imports, found = [], [], [], set()
    # By turns, so that both meet the same load on the machine. The first run may have to compile.
    for seed in range(1, 2 + _REPEATS):
        times.append(snakemake(folder, "small", overrides=f"seed={seed}").seconds)
        found.add(summaries(folder / "results")["small"])
        idles.append(_empty_workflow(empty))
        imports.append(_clocked(["-c", "import numba, pandas, seaborn, pyarrow"], empty))
    return Measurement(
        f"A three-point household study, with a new seed{words}",
        min(times[1:]),
        "an empty workflow, and importing four libraries",
        min(idles[1:]) + min(imports[1:]),
        least_speedup=least_speedup,
        agreement="each seed gives another summary",
        agrees=len(found) == len(times),
    )


def _check_out(folder: Path) -> None:
    archive = subprocess.run(["git", "archive", BASELINE_COMMIT], cwd=shipped_home(), capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    _clocked(["-m", "compileall", "-q", "src"], folder)


def _empty_workflow(folder: Path) -> float:
    (folder / "Snakefile").write_text('rule all:\n    input: "Snakefile"\n')
    return _clocked(["-m", "snakemake", "--cores", "2", "--scheduler", "greedy"], folder)


def _clocked(arguments: list[str], folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, check=True)
    return time.perf_counter() - start
