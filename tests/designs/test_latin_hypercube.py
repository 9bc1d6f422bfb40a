"""The design `latin_hypercube`."""

import numpy as np


def test_a_latin_hypercube_fills_every_stratum_of_every_kind_of_range(scratch):
    runs = scratch.run("""
        replicates: 1
        design:
          kind: latin_hypercube
          samples: 60
          ranges:
            x: {low: -3, high: 3}
            slope: {low: 0.001, high: 1000, scale: log}
            count: {low: 1, high: 4}
            intercept: {low: 0, high: 2, scale: integer}
            colour: {choices: [red, green, blue]}
    """).runs
    assert sorted(np.floor((runs["x"] + 3) * 10)) == list(range(60))
    assert sorted(np.floor((np.log10(runs["slope"]) + 3) * 10)) == list(range(60))
    assert runs["count"].value_counts().to_dict() == dict.fromkeys([1, 2, 3, 4], 15)
    assert runs["intercept"].value_counts().to_dict() == dict.fromkeys([0, 1, 2], 20)
    assert set(runs["colour"].value_counts()) == {20}
