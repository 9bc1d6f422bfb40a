"""Times a few runs of a model that states no cost, before its jobs are planned. Their results are discarded."""

import json
import time
from contextlib import suppress
from pathlib import Path

from fishsim.errors import SimulationError
from fishsim.kernels.cache import cache_folder
from fishsim.models.registry import load_model
from fishsim.running.run_rules import PointToRun
from fishsim.running.runner import run_points
from fishsim.steps.experiment_specs import ShardSpec
from fishsim.utils.files import write_whole

_ENOUGH_SECONDS = 0.5
_TOO_QUICK_TO_TIME = 1e-3
_QUICK_REPLICATES = 10


def run(spec_file: Path, result: Path) -> None:
    spec = ShardSpec.read(spec_file)
    model = load_model(spec.origin, cache_folder(spec.compiled)).model
    # In this process: starting a worker for each run would be timed too.
    rules = spec.rules.model_copy(update={"on_failure": "stop", "time_limit": None})

    def time_of(point: PointToRun, replicates: int) -> float:
        started = time.perf_counter()
        list(run_points(spec.name, model, [point], rules, range(replicates)))
        return (time.perf_counter() - started) / replicates

    times: list[float] = []
    is_warm = False
    for point in spec.points:
        with suppress(SimulationError):
            if not is_warm:
                time_of(point, 1)  # the first run also imports and compiles
                is_warm = True
            times.append(time_of(point, 1))
            if times[-1] < _TOO_QUICK_TO_TIME:
                times[-1] = time_of(point, _QUICK_REPLICATES)
        if sum(times) > _ENOUGH_SECONDS:
            break
    write_whole(result, json.dumps([len(times), sum(times)]))
