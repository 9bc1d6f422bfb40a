"""Runs the simulate step of a small model in this process, with no planner and no Snakemake."""

import textwrap
from contextlib import chdir
from pathlib import Path

from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import run_points
from fishsim.steps.experiment_specs import ShardSpec
from fishsim.steps.watching import watching
from fishsim.store.shard_records import read_record
from fishsim.store.unwatched.changes import unwatched_changes
from fishsim.tracking.file_states import first_changed

_HEAD = "import os, subprocess, time\nfrom pathlib import Path\nimport pandas as pd\nfrom fishsim.models import Model\n"
_FOOT = "\nMODEL = Model.from_function(river, ['y'], stochastic=True)\n"


def write_river(project, code):
    """`code` defines the function `river`."""
    project.write("models/river.py", _HEAD + textwrap.dedent(code) + _FOOT)


def run_shard(project, study="study", meanwhile=None, settings=None, **rules):
    """Returns the values of two runs."""
    spec = ShardSpec.model_construct(origin=str(project.folder / "models/river.py"), compiled="test", cost_key=None)
    points = [PointToRun({}, settings or {})]
    with chdir(project.folder), watching(spec, Path(f"results/{study}/shards/a-0-2.npz")) as watch:
        watch.declare_parameters(points)
        (runs,) = run_points(study, watch.model, points, RunRules(**rules), range(2))
        assert Path.cwd() == project.folder
        if meanwhile:
            meanwhile()
        watch.write_record(2)
    return runs.outcomes[:, 0].tolist()


def reads(project, study="study"):
    return read_record(project.results / study, "a-0-2").reads


def outdated_by(project, study="study"):
    with chdir(project.folder):
        return first_changed(reads(project, study))


def unwatched(project, watched=()):
    return unwatched_changes(project.folder, Path("results"), Path("results/study"), watched)
