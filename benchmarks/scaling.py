"""One core against two, ten times the replicates, and a million runs. Compiling is left out."""

import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.commands import snakemake, summaries
from benchmarks.timing import Measurement

POINTS_IN_PENALTY_LOOP = 42
MILLION_REPLICATES = 24_000
ONE_OF_EACH_MODEL = ("shark_strategies", "household_penalty", "reserve_yield", "pest_control", "length_samples")


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        snakemake(folder, *ONE_OF_EACH_MODEL, overrides="size=smoke output_dir=warm_up")
        two = snakemake(folder, *ONE_OF_EACH_MODEL, overrides="output_dir=two")
        one = snakemake(folder, *ONE_OF_EACH_MODEL, cores=1, overrides="output_dir=one")
        tenfold = snakemake(folder, *ONE_OF_EACH_MODEL, overrides="size.replicate_factor=10 output_dir=tenfold")
        more = f"experiment.household_penalty.replicates={MILLION_REPLICATES} output_dir=million"
        million = snakemake(folder, "household_penalty", overrides=more)
        return [
            Measurement(
                "A study of each paper, on two cores",
                two.seconds,
                "one core",
                one.seconds,
                megabytes=two.megabytes,
                agreement="every summary, byte for byte",
                agrees=summaries(folder / "one") == summaries(folder / "two") != {},
            ),
            Measurement(
                "The same at ten times the replicates",
                tenfold.seconds,
                megabytes=tenfold.megabytes,
                most_megabytes=2000,
                agreement="the first tenth of the runs are the default's",
                agrees=all(
                    _extends(folder / "tenfold" / name, folder / "two" / name) for name in summaries(folder / "two")
                ),
            ),
            Measurement(
                f"{POINTS_IN_PENALTY_LOOP * MILLION_REPLICATES:,} household runs",
                million.seconds,
                megabytes=million.megabytes,
                most_megabytes=2000,
                agreement="the first runs are the default's",
                agrees=_extends(folder / "million/household_penalty", folder / "two/household_penalty"),
            ),
        ]


def _extends(larger: Path, smaller: Path) -> bool:
    few = pd.read_parquet(smaller / "runs.parquet")
    many = pd.read_parquet(larger / "runs.parquet", filters=[("replicate", "<=", few["replicate"].max())])
    return many.equals(few)
