"""What a user waits for: the workflow beside an empty one, and beside the first release. Times are by the clock."""

import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.commands import snakemake, summaries
from benchmarks.timing import Measurement
from fishsim.config.project import shipped_home

FIRST_RELEASE = "9d6f642"
SMALL_STUDY = """\
question: How does the penalty change the stock?
model: household
design: {kind: grid, axes: {penalty: [0, 1, 3]}}
"""
_REPEATS = 3


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        small, whole, old, first, empty = (Path(name, part) for part in ("small", "whole", "old", "first", "empty"))
        for folder in (small, whole, old, first, empty):
            folder.mkdir()
        _check_out(first)
        studies = sorted(
            file.stem for file in first.glob("config/*/*.yaml") if file.parent.name in ("experiment", "assessment")
        )
        kept = [study for study in studies if study != "length_recovery"]
        before = snakemake(first, *kept, home=first)
        # The rest of its default target, less the start that one command would not have made twice.
        whole_before = before.seconds + snakemake(first, home=first).seconds - snakemake(first, home=first).seconds
        shutil.copytree(first / "config/experiment", old / "config/experiment")
        after, everything = snakemake(old, *kept), snakemake(whole)
        by_turns = [(snakemake(whole).seconds, _empty_workflow(empty)) for _ in range(_REPEATS)]
        nothing, idle = map(min, zip(*by_turns, strict=True))
        return [
            _new_seed(small, empty, least_speedup=1 / 1.4),
            Measurement(
                "The first release's studies but `length_recovery`, from nothing",
                after.seconds,
                "the first release",
                before.seconds,
                least_speedup=1,
                agreement="the same studies have summaries",
                agrees=summaries(old / "results").keys() == summaries(first / "results").keys() - {"length_recovery"},
            ),
            Measurement(
                "The whole default target, from nothing",
                everything.seconds,
                "the first release's",
                whole_before,
                least_speedup=1 / 2,
                megabytes=everything.megabytes,
                most_megabytes=1000,
            ),
            Measurement(
                "The same with nothing to do",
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
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=shipped_home(), capture_output=True, check=True)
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
