"""The design `one_at_a_time`."""


def test_one_at_a_time_scales_rounds_and_keeps_to_its_cases(scratch):
    runs = scratch.run("""
        replicates: 1
        cases: {a: {}, b: {}}
        design:
          kind: one_at_a_time
          parameters:
            count:
            slope: {cases: b}
            both: {lower: {set: {x: 0, intercept: -1}, shift: 0.5}, upper: {set: {x: 3}, shift: 2}}
    """).runs.set_index(["case", "parameter", "direction"])
    assert len(runs) == 5 + 7
    assert list(runs.loc["a"].loc["count", "count"]) == [17, 23]
    assert list(runs.loc["b"].loc["slope", "slope"]) == [1.7, 2.3]
    assert runs.loc[("a", "both", "lower"), ["x", "intercept", "shift"]].tolist() == [0, -1, 0.5]
