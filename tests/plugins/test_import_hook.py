"""A project's model may start processes of its own, which find its functions and its helpers'."""

import pytest

from tests.shard_jobs import write_river

pytestmark = pytest.mark.long

CODE = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from joblib import Parallel, delayed
from patches import far

def near(number):
    return number

def river():
    {body}
"""
JOBLIB = "return sum(Parallel(2)(delayed(each)(10) for each in (far, near)))"
POOL = "with multiprocessing.get_context('{}').Pool(1) as pool: return pool.apply(far, [10]) + pool.apply(near, [10])"
FUTURES = "with ProcessPoolExecutor(1, multiprocessing.get_context('spawn')) as pool: return sum(pool.map(near, [20]))"


def run(scratch, body, more=""):
    write_river(scratch, CODE.format(body=body))
    return scratch.run(f"replicates: 1\n{more}", model="river").runs["y"].tolist()


@pytest.mark.parametrize(
    ("body", "more"), [(POOL.format("fork"), ""), (POOL.format("spawn"), ""), (FUTURES, "time_limit: 100")]
)
def test_a_model_with_a_pool(scratch, body, more):
    scratch.write("models/patches.py", "def far(number):\n    return number")
    assert run(scratch, body, more) == [20]


def test_joblibs_workers_do_not_outlive_an_edit(scratch):
    for factor in (1, 2):
        scratch.write("models/patches.py", f"def far(number):\n    return {factor} * number")
        assert run(scratch, JOBLIB.replace("(far, near)", "(far, near) * 4") + " / 4") == [10 + 10 * factor]
