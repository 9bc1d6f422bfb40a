"""Runs on several cores, and runs that fail, hang or crash."""

import ctypes
import multiprocessing
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import pandas as pd
import psutil
import pytest

from fishsim import InputError, SimulationError, run_experiment, simulate
from fishsim.errors import SetupError
from fishsim.models import Batch, Model, Outcome, Parameters
from fishsim.models.registry import load_model
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import run_points
from fishsim.running.shard_files import read_points, write_shard


def run(model, levels, replicates, cores=1, progress=None, **rules):
    points = [PointToRun({"case": "default", "x": x}, {"x": x}) for x in levels]
    rules = RunRules(seed=3, **rules)
    return list(run_points("study", model, points, rules, range(replicates), cores=cores, progress=progress))


def troubled(trouble):
    """Replicate 30 meets the trouble, where x is 2."""

    def function(x=1, streams=None):
        if (x, streams.replicate) == (2, 30):
            trouble()
        return {"y": x + streams.replicate, "level": [x, streams.replicate]}

    return Model.from_function(function, ["y"], series=["level"])


def hang_in_compiled_code():
    """With the interpreter's lock held and signals blocked, so that nothing within the process can end it."""
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    ctypes.PyDLL(None).sleep(600)


TROUBLES = [
    (lambda: 1 / 0, "ZeroDivisionError: division by zero"),
    (lambda: sys.exit("gave up"), "SystemExit: gave up"),
    (lambda: os._exit(7), "the model's process exited with status 7."),
    (lambda: os.kill(os.getpid(), signal.SIGKILL), "the model's process was killed, perhaps for want of memory."),
    (hang_in_compiled_code, "the run passed the time limit of 1.5 s, and was ended."),
]


@pytest.mark.parametrize(("trouble", "cause"), TROUBLES)
def test_one_run_is_lost_and_the_others_kept(trouble, cause, tmp_path):
    ended, limit = [], 1.5 if trouble is hang_in_compiled_code else None
    rules = {"on_failure": "record", "time_limit": limit, "series_replicates": 35}
    write_shard(tmp_path / "shard", run(troubled(trouble), [1, 2, 3], 40, 2, ended.append, **rules))
    points = list(read_points([tmp_path / "shard"]))
    expected = np.add.outer([1.0, 2, 3], np.arange(40))
    expected[1, 30] = np.nan
    np.testing.assert_array_equal([point.outcomes[:, 0] for point in points], expected)
    assert [point.failures for point in points] == [{}, {30: cause}, {}]
    assert set(points[1].tables["series"]["replicate"]) == set(range(35)) - {30}
    assert sum(ended) == 120


@pytest.mark.parametrize(("trouble", "cause"), [TROUBLES[0], TROUBLES[2]])
def test_by_default_the_first_failure_stops_it_and_is_named(trouble, cause):
    with pytest.raises(SimulationError) as raised:
        run(troubled(trouble), [1, 2, 3], 40, cores=2)
    without_line = re.sub(r" \(\S*test_workers\.py, line \d+\)$", "", str(raised.value))
    assert without_line == f"study, case 'default', point (x=2), replicate 30: {cause}"


def test_a_failure_within_a_batch_loses_one_replicate():
    class Level(Parameters):
        x: int = 0

    def simulate_batch(parameters, streams):
        assert 30 not in streams.replicates
        return Batch({"y": list(streams.replicates)})

    model = Model(name="batch", parameters=Level, outcomes={"y": Outcome("y")}, simulate_batch=simulate_batch)
    (point,) = run(model, [1], 300, on_failure="record")
    assert list(point.failures) == [30]
    assert np.nansum(point.outcomes) == sum(range(300)) - 30


def test_a_missing_package_is_not_recorded_as_a_runs_failure():
    with pytest.raises(SimulationError, match="No module named 'absent'"):
        run(troubled(lambda: __import__("absent")), [2], 40, on_failure="record")


def test_a_program_that_hangs_is_ended_with_its_worker(tmp_path):
    script = f"echo $$ > '{tmp_path}/pid'; exec sleep 600"
    model = Model.from_command(["sh", "-c", script], name="program", parameters={}, outcomes=["y"], time_limit=1.5)
    with pytest.raises(SimulationError, match=r"program, replicate 0: the run passed the time limit of 1\.5 s"):
        simulate(model)
    pid = int((tmp_path / "pid").read_text())
    time.sleep(0.3)
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.long
def test_the_limit_is_for_each_run_and_leaves_out_importing(tmp_path, monkeypatch):
    (tmp_path / "slow_to_import.py").write_text("import time; time.sleep(1.5)")
    monkeypatch.syspath_prepend(tmp_path)

    def function(x=1, streams=None):
        __import__("slow_to_import")
        time.sleep(0.3 * (10 <= streams.replicate < 15))
        return x

    (point,) = run(Model.from_function(function, "y"), [1], 20, on_failure="record", time_limit=1)
    assert not point.failures


def test_the_numbers_do_not_depend_on_the_cores():
    shift = 10

    def local(x=1.0, rng=None):
        return {"y": shift + x * rng.normal(), "process": os.getpid(), "level": rng.normal(size=2)}

    model = Model.from_function(local, ["y", "process"], series=["level"])
    alone, shared = (run(model, range(7), 30, cores, series_replicates=20) for cores in (1, 3))
    for one, other in zip(alone, shared, strict=True):
        assert one.outcomes[:, 0].tolist() == other.outcomes[:, 0].tolist()
        assert one.tables["series"].tolist() == other.tables["series"].tolist()
    processes = {int(process) for point in shared for process in point.outcomes[:, 1]}
    assert len(processes) == 3
    assert not any(map(psutil.pid_exists, processes))
    with pytest.raises(InputError, match="cores is 0"):
        run(model, [1], 1, cores=0)


SCRIPT = """
import functools, threading
import numba
import fishsim, rates
from fishsim.models import Model

print("started")
rates.RATE, lock = 2, threading.Lock()

@numba.njit(parallel=True)
def total(count):
    result = 0.0
    for index in numba.prange(count):
        result += index
    return result

@functools.cache
def half(number):
    return number / 2

def school(size=1.0):
    with lock:
        return size * total(1000) * half(rates.rate())

school()
design = {"kind": "grid", "axes": {"size": [1, 2]}}
study = {"question": "Why?", "model": Model.from_function(school, "weight"), "design": design}
print(*fishsim.run_experiment(study, cores=2).summary["mean"])
"""


@pytest.mark.long
def test_a_script_with_threads_no_guard_and_a_changed_module_gives_its_own_numbers(tmp_path):
    (tmp_path / "rates.py").write_text("RATE = 1\ndef rate():\n    return RATE")
    (tmp_path / "run.py").write_text(SCRIPT)
    command = [sys.executable, "-W", "error::UserWarning", "run.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=200)
    assert done.stdout.split() == ["started", "499500.0", "999000.0"], done.stderr


def test_a_model_that_cannot_be_copied_runs_here_unless_it_has_a_time_limit():
    with closing(sqlite3.connect(":memory:")) as database:
        model = Model.from_function(lambda x=1: database.execute("select ?", [x]).fetchone()[0], "y")
        with pytest.warns(UserWarning, match="on one core"):
            assert run(model, [5], 1, cores=2)[0].outcomes.tolist() == [[5]]
        with pytest.raises(SetupError, match="cannot be sent"):
            run(model, [5], 1, time_limit=60)


def test_a_worker_refuses_a_models_file_that_was_edited_since_it_was_loaded(scratch):
    model = load_model(str(scratch.folder / "models/line.py")).model
    scratch.edit("models/line.py", "p.slope * p.x", "p.slope")
    with pytest.raises(SetupError, match=r"line\.py was edited"):
        run(model, [1], 1, on_failure="record")


def test_a_search_keeps_its_workers_from_batch_to_batch(tmp_path):
    def hill(x=0.5):
        (tmp_path / str(os.getpid())).touch()
        return -((x - 0.3) ** 2)

    design = {"kind": "search", "ranges": {"x": {"low": 0, "high": 1}}, "maximise": "y", "evaluations": 40}
    run_experiment({"question": "Why?", "model": Model.from_function(hill, "y"), "design": design, "time_limit": 60})
    assert len(list(tmp_path.iterdir())) == 2  # one for the trials, and one for the chosen point


def test_a_local_function_gives_the_same_numbers_on_any_cores():
    def harvest(rate=0.1, rng=None):
        return {"catch": rate + rng.normal()}

    study = {"question": "?", "model": Model.from_function(harvest, outcomes=["catch"])}
    study["design"] = {"kind": "grid", "axes": {"rate": [0.1, 0.2, 0.3]}}
    one, two = (run_experiment(study, ["seed=3"], cores=cores) for cores in (1, 2))
    pd.testing.assert_frame_equal(one.runs, two.runs)
    assert one.answer in repr(one)
    assert one.figure("outcomes")._repr_png_().startswith(b"\x89PNG")


def timed_outcome(function):
    return run(Model.from_function(function, "y"), [1], 1, time_limit=100)[0].outcomes.item()


def test_a_worker_imports_from_the_callers_present_folder(tmp_path, monkeypatch):
    """A notebook has "" on its path, and may have changed folder since it started."""
    (tmp_path / "late_helper.py").write_text("RATE = 7")
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    monkeypatch.chdir(tmp_path)
    assert timed_outcome(lambda x=1: __import__("late_helper").RATE) == 7


def test_a_projects_file_does_not_replace_a_library_while_a_worker_starts(tmp_path, monkeypatch):
    (tmp_path / "queue.py").write_text("raise SystemExit(3)")
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    assert timed_outcome(lambda x=1: "PYTHONSAFEPATH" in os.environ) == 0
    assert "PYTHONSAFEPATH" not in os.environ


def test_a_model_in_a_worker_can_have_a_pool_of_the_usual_kind():
    def function(x=1):
        with multiprocessing.Pool(1) as pool:
            return pool.apply(abs, [-x]) * (multiprocessing.get_start_method() == usual)

    usual = multiprocessing.get_all_start_methods()[0]
    assert timed_outcome(function) == 1


UNFINISHED = """
import multiprocessing
import fishsim
from fishsim.models import Model
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import run_points

model = Model.from_function(lambda x=1: x, "y", time_limit=100)

def outcome(x):
    return fishsim.simulate(model, x=x).runs["y"][0]

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(outcome, [5]))
unfinished = run_points("study", model, [PointToRun({}, {})] * 2, RunRules(time_limit=100), range(1))
print(next(unfinished).outcomes.item())
"""


@pytest.mark.long
def test_workers_start_within_a_users_pool_and_do_not_keep_a_script_from_ending(tmp_path):
    done = subprocess.run([sys.executable, "-c", UNFINISHED], cwd=tmp_path, capture_output=True, text=True, timeout=200)
    assert (done.stdout.split(), done.stderr) == (["5.0", "1.0"], "")
