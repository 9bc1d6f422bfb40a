"""The growth curve's formulas."""

import pytest

from fishsim import InputError
from fishsim.assessment import phi_prime


def test_phi_prime():
    assert phi_prime(100, 0.1) == pytest.approx(3)
    with pytest.raises(InputError, match="above 0"):
        phi_prime(100, 0)
