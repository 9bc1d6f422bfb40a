"""The whole default target: from nothing, and with nothing to do. Times are by the clock."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.commands import snakemake, summaries
from benchmarks.timing import Measurement

OPEN_QUESTIONS = (
    "shark_global_sensitivity",
    "shark_limit_and_quota",
    "shark_cooperation_needed",
    "shark_imperfect_world",
    "shark_calibration_uncertainty",
    "household_global_sensitivity",
)


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cold = snakemake(folder)
        before = summaries(folder / "results")
        idle = min(snakemake(folder).seconds for _ in range(3))
        had_nothing_to_do = "Nothing to be done" in (folder / "snakemake.log").read_text()
        questions = snakemake(folder, *OPEN_QUESTIONS, overrides="output_dir=again")
        return [
            Measurement(
                "Everything from no results, two cores, compiling included",
                cold.seconds,
                most_seconds=180,
                megabytes=cold.megabytes,
                most_megabytes=1000,
            ),
            Measurement(
                "A run with nothing to do",
                idle,
                "Snakemake on an empty workflow",
                min(_empty_workflow(folder / "empty") for _ in range(3)),
                most_seconds=4,
                agreement="no job ran",
                agrees=had_nothing_to_do,
            ),
            Measurement(
                "The six experiments beyond the papers, in CPU time",
                questions.cpu_seconds,
                agreement="summaries equal those of the whole run",
                agrees=summaries(folder / "again") == {name: before[name] for name in OPEN_QUESTIONS},
            ),
        ]


def _empty_workflow(folder: Path) -> float:
    folder.mkdir(exist_ok=True)
    (folder / "Snakefile").write_text('rule all:\n    input: "Snakefile"\n')
    start = time.perf_counter()
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--scheduler", "greedy"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return time.perf_counter() - start
