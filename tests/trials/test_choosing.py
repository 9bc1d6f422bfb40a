"""The trials through which an adaptive design chooses its points."""

import json

import pytest
from pydantic_core import to_jsonable_python

import fishsim
from fishsim.config.loading import load_config
from fishsim.config.project import Project
from fishsim.errors import InputError
from fishsim.planning.planner import plan_experiment
from fishsim.tables.study import DesignChoice
from fishsim.trials.choosing import run_plan
from tests.designs.search.landscapes import FIELD
from tests.scratch import Scratch


def test_a_design_of_ones_own_chooses_from_earlier_runs(tmp_path):
    Scratch(tmp_path).write(
        "designs/halving.py",
        """
        from fishsim.designs import AdaptiveDesign

        class Halving(AdaptiveDesign):
            steps: int = 20

            def axis_names(self):
                return ["x"]

            def choose(self, trials):
                low, high = 0, 1
                for _ in range(self.steps):
                    x = (low + high) / 2
                    low, high = (x, high) if trials.run([{"x": x}]).outcomes["radius"].mean() < 0.75 else (low, x)
                return [{"x": low}]

        KIND = Halving
        """,
    )
    experiment = {"question": "?", "model": FIELD, "design": {"kind": "halving", "evaluations": 20}}
    assert fishsim.run_experiment(experiment, project=tmp_path).runs["x"].item() == pytest.approx(0.5**0.5, abs=1e-6)
    experiment["design"]["steps"] = 21
    with pytest.raises(InputError, match=r"halving\.py.*more than its 20 `evaluations`"):
        fishsim.run_experiment(experiment, project=tmp_path)


def test_a_designs_notes_keep_their_codes_in_the_json_of_a_shard(scratch):
    scratch.write(
        "designs/hasty.py",
        """
        from fishsim import Note
        from fishsim.designs import AdaptiveDesign

        class Hasty(AdaptiveDesign):
            def axis_names(self):
                return ["x"]

            def choose(self, trials):
                trials.notes += ["Nothing was tried.", Note("It was quick.", "quick", "info")]
                return [{"x": 0.5}]

        KIND = Hasty
        """,
    )
    scratch.experiment("replicates: 2\ndesign: {kind: hasty, evaluations: 5}")
    plan, _ = run_plan(plan_experiment(load_config(Project(scratch.folder), [], only=["study"]), "study"))
    stored = DesignChoice(*json.loads(json.dumps(to_jsonable_python(plan.choices[0]))))
    assert [(note, note.code, note.severity) for note in stored.notes] == [
        ("Nothing was tried.", "design_note", "warning"),
        ("It was quick.", "quick", "info"),
    ]
