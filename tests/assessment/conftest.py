"""TropFishR's data sets and its output on them, which its licence keeps outside the project."""

from functools import cache

import pandas as pd
import pytest

from fishsim.assessment import read_lengths


@pytest.fixture(scope="module")
def tropfishr_data(shared):
    return cache(lambda name: read_lengths(shared / "lengths" / "data" / f"{name}.csv"))


@pytest.fixture(scope="module")
def tropfishr_output(shared):
    return lambda name: pd.read_csv(shared / "lengths" / "expected" / f"{name}.csv")
