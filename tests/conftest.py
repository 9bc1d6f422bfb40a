import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from fishsim.utils.garbage_collection import collect_garbage_rarely

# Before numba is imported: every test, and every job that a test starts, runs with bounds checks on.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

collect_garbage_rarely()

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Reference material that is not ours to ship, where it lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return folder


@pytest.fixture
def scratch(tmp_path):
    from tests.scratch import Scratch

    return Scratch.create(tmp_path)


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that the others fill the second core meanwhile."""
    items.sort(key=lambda item: "smoke" not in item.fixturenames)
