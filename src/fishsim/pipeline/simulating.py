"""The simulate step: one shard."""

import os
from pathlib import Path

from fishsim.experiments.running import run_settings
from fishsim.experiments.shard_files import write_shard
from fishsim.kernels.cache import cache_folder
from fishsim.models.registry import load_model
from fishsim.pipeline.jobs import read_spec


def simulate_shard(spec_file: Path, shard_file: Path) -> None:
    """The spec holds a group of points, and the shard's name its range of replicates."""
    spec = read_spec(spec_file)
    # For a user's model that calls numba's cache=True itself, which would miss an edit to a helper.
    os.environ["NUMBA_CACHE_DIR"] = str(cache_folder(spec["code"]["digest"]))
    model = load_model(spec["origin"]).model
    start, stop = map(int, shard_file.stem.split("-")[1:])
    replicates = range(start, stop)
    runs = run_settings(spec["name"], model, spec["points"], spec["seed"], replicates, spec["series_replicates"])
    write_shard(shard_file, runs)
