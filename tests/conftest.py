import os
import shutil
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from fishsim.plugins import user_modules
from fishsim.tracking import reads
from fishsim.utils.garbage_collection import collect_garbage_rarely
from tests.scratch import ONE_FIGURE, Scratch

# Before numba is imported: every test, and every job that a test starts, runs with bounds checks on.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

collect_garbage_rarely()

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

FIRST = f"""\
replicates: 4
cases: {{a: {{}}, b: {{set: {{x: 2}}}}}}
analyses:
  best: {{kind: best_level, outcome: y}}
{ONE_FIGURE}"""
SECOND = "design: {kind: grid, axes: {x1: [0, 1]}}\ndefault_figures: false\n"


@pytest.fixture(scope="session")
def shared():
    """Reference material that is not ours to ship, where it lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return folder


@pytest.fixture
def scratch(tmp_path):
    return Scratch.create(tmp_path)


@pytest.fixture(autouse=True)
def forget_users_files(tmp_path):
    """A plan watches all that its process has loaded, so files that a test left changed would outdate later plans."""
    yield
    for file in [file for file in user_modules._loaded if file.is_relative_to(tmp_path)]:
        del reads.followed[user_modules._loaded.pop(file).recording]
    for name, module in list(sys.modules.items()):
        members = getattr(module, "__dict__", {})
        if f"{tmp_path}/" in str(members.get("__file__") or members.get("__path__")):
            del sys.modules[name]


@pytest.fixture(scope="session")
def once(tmp_path_factory, worker_id):
    """Builds a folder once for all of pytest's workers."""
    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent

    def folder(name, build):
        with FileLock(base / f"{name}.lock"):
            if not (base / f"{name}.done").exists():
                shutil.rmtree(base / name, ignore_errors=True)
                (base / f"{name}.done").write_text(str(build(base / name)))
        return Path((base / f"{name}.done").read_text())

    return folder


@pytest.fixture(scope="session")
def original(once):
    """Two experiments on two models, run on one core. Do not change it."""

    def build(parent):
        scratch = Scratch.create(parent)
        scratch.edit("models/ishigami.py", "stochastic=False", "stochastic=False, seconds=lambda p: 0.001")
        scratch.experiment(FIRST, "first")
        scratch.experiment(SECOND, "second", model="ishigami")
        scratch.write("first.log", scratch.snakemake(cores=1))
        return scratch.folder

    return Scratch(once("original", build))


@pytest.fixture
def finished(original, tmp_path):
    """A copy of it in another place, without Snakemake's own records."""
    copy = original.copy_to(tmp_path)
    shutil.rmtree(copy.folder / ".snakemake")
    return copy


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that the others fill the second core meanwhile."""
    items.sort(key=lambda item: "smoke" not in item.fixturenames)
