"""What a plan takes from the size and from other experiments."""

import pytest


@pytest.mark.parametrize(
    ("overrides", "replicates"),
    [([], 10), (["size=smoke"], 3), (["size=precise"], 200), (["size=smoke", "experiment.study.replicates=7"], 7)],
)
def test_size_scales_the_replicates_unless_they_are_given(scratch, overrides, replicates):
    assert len(scratch.run("replicates: 10", overrides).runs) == replicates


def test_an_experiment_can_build_on_another(scratch):
    scratch.experiment("replicates: 2\nset: {slope: 3, shared_sd: 0}", name="base")
    scratch.write("config/experiment/study.yaml", "defaults: [base]\nset: {x: 5}")
    assert list(scratch.run().runs["y"]) == [15, 15]
