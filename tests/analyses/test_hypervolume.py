"""The analysis `hypervolume`, on models whose answers are known."""

import pytest

import fishsim
from tests.designs.search.landscapes import FIELD


def test_hypervolume_is_the_area_that_a_case_beats():
    cases = {
        name: {"design": {"kind": "grid", "axes": {"x": levels}}}
        for name, levels in {"fine": [0, 0.5, 1], "ends": [0, 1]}.items()
    }
    goals = {"near": "lower", "far": "lower"}
    area = {"kind": "hypervolume", "outcomes": list(goals), "goals": goals, "baseline": "fine"}
    experiment = {"question": "?", "model": FIELD, "set": {"y": 0}, "cases": cases, "analyses": {"area": area}}
    results = fishsim.run_experiment(experiment)
    # From the corner (1.1, 1.1), the ends beat two strips, and the middle adds a square of side 0.75.
    assert results.tables["area"]["share"].tolist() == pytest.approx([1, 0.21 / (0.21 + 0.75**2)])
    assert results.answer.startswith("No case matches fine (3 runs). The nearest takes 2 runs")
