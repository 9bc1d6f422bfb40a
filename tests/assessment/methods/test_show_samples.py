"""The warnings that need no fit."""

import pytest

from fishsim.assessment import assess, example_lengths
from tests.assessment.notes import codes


@pytest.mark.parametrize(("linf", "code"), [(800, "given_linf_too_large"), (55, "given_linf_too_small"), (80, "")])
def test_a_given_linf_must_suit_the_fish(linf, code):
    warned = codes(assess(example_lengths(), linf=linf, k=0.5, bootstrap=0).warnings)
    found = [each for each in warned if each.startswith("given_linf")]
    assert found == ([code] if code else [])
