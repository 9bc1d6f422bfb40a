"""What the Sobol and Morris analyses share."""

import pytest

from tests.notes import codes


@pytest.mark.parametrize("kind", ["sobol", "morris"])
def test_global_sensitivity_says_why_it_has_no_answer(scratch, kind):
    analysis = {"sobol": "sobol_indices", "morris": "morris_measures"}[kind]
    results = scratch.run(f"""
        replicates: 2
        design: {{kind: {kind}, samples: 8, ranges: {{intercept: {{low: -9, high: 9}}}}}}
        analyses: {{g: {{kind: {analysis}, outcomes: [effort, root]}}}}
    """)
    assert results.tables["g"].empty
    assert "too_few_design_samples" in codes(results)
    steady, lacking = (note for note in results.warnings if note.code == "no_global_sensitivity")
    assert "the same at every point" in steady
    assert "it needs every run" in lacking
