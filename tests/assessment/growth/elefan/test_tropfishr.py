"""ELEFAN against the output of TropFishR 1.6.5, where that lies beside the checkout."""

import numpy as np
import pytest

from fishsim.assessment import assess, elefan_score, fit_growth, restructure
from tests.assessment.notes import codes


@pytest.mark.parametrize(("name", "window"), [("alba", 5), ("alba", 7), ("synLFQ4", 11)])
def test_restructured_tables(tropfishr_data, tropfishr_output, name, window):
    scores = tropfishr_output(f"restructured_{name}_MA{window}").set_index("mid_length")
    np.testing.assert_allclose(restructure(tropfishr_data(name), window), scores, rtol=0, atol=1e-8)


def test_scores(tropfishr_data, tropfishr_output):
    rows = tropfishr_output("elefan_scores")
    arguments = rows.drop(columns=["asp", "esp", "rn"]).to_dict("records")
    scores = [elefan_score(tropfishr_data(row.pop("dataset")), **row) for row in arguments]
    np.testing.assert_allclose(scores, rows["rn"], rtol=0, atol=1e-8)


def test_the_default_search_finds_the_best_known_score_of_alba(tropfishr_data):
    assert sum(fit_growth(tropfishr_data("alba"), window=7, seed=seed).rn >= 0.6937 for seed in range(100)) >= 95


def test_the_flat_top_of_alba_is_shown(tropfishr_data):
    result = assess(tropfishr_data("alba"), method="elefan", window=7, bootstrap=100)
    assert "flat_score_surface" in codes(result.warnings)
    assert result.estimates["ci_low"]["k"] < 1.5 < 2.18 < result.estimates["ci_high"]["k"]
