import errno
import os
import signal

import pytest

import fishsim
from fishsim.running.shard_files import is_intact
from fishsim.steps.experiment_specs import AggregateSpec
from fishsim.store.receipts import is_current, write_step
from tests.scratch import cards, jobs_run, wait_until


def summary(project):
    return (project.results / "first/summary.csv").read_bytes()


@pytest.mark.long
def test_a_killed_run_is_finished_by_the_same_command(finished, original):
    gate = finished.write("gate.closed", "")
    overrides = "model.line.wait_for=gate"
    running = finished.start("first", overrides=overrides)
    wait_until((finished.folder / "gate.reached").exists)
    os.killpg(running.pid, signal.SIGKILL)
    running.wait()
    assert not (finished.results / "index.html").exists()
    gate.unlink()
    finished.snakemake("first", "--unlock", overrides=overrides)
    finished.snakemake("first", overrides=overrides)
    assert summary(finished) == summary(original)
    assert not list(finished.results.rglob("*partial"))


@pytest.mark.long
def test_a_damaged_shard_is_named_and_redone(finished, original):
    (shard,) = (finished.results / "first/shards").iterdir()
    whole = shard.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole.replace(b"NUMPY", b"NUMBY", 1)):
        shard.write_bytes(damaged)
        assert not is_intact(shard)
    assert f"{shard.name} is damaged" in finished.snakemake()
    assert shard.read_bytes() == whole
    assert summary(finished) == summary(original)


@pytest.mark.long
def test_a_failed_run_is_named_and_the_others_finish(finished):
    log = finished.snakemake(
        "--keep-going", overrides="experiment.first.cases.b.set.fail_at=2 model.ishigami.x2=1", succeeds=False
    )
    assert "first, case 'b', replicate 2: the solver did not converge" in log
    assert jobs_run(log) == ["aggregate", "plot", "simulate"]
    (kept,) = (finished.results / "first/logs").iterdir()
    assert "line.py" in kept.read_text()
    assert cards(finished.results) == ["second"]


@pytest.mark.parametrize("writes_that_succeed", range(4))
def test_a_disk_that_fills_at_any_write_leaves_whole_files_and_no_current_receipt(
    tmp_path, monkeypatch, writes_that_succeed
):
    write_step(tmp_path, "tables", "old", {"a.csv": "old a", "gone.csv": "old"})
    new = {"a.csv": "new a", "b.csv": "new b"}
    room = iter(range(writes_that_succeed))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(fishsim.FishsimError, match="No space left"):
            write_step(tmp_path, "tables", "new", new)
    assert not is_current(tmp_path, "tables", "new")
    assert is_current(tmp_path, "tables", "old") == (writes_that_succeed == 0)
    assert {file.read_text() for file in tmp_path.glob("*.*") if file.is_file()} <= {"old a", "old", *new.values()}
    write_step(tmp_path, "tables", "new", new)
    assert {file.name: file.read_text() for file in tmp_path.iterdir() if file.is_file()} == new


def test_a_job_refuses_code_that_changed_while_it_waited(finished, monkeypatch):
    monkeypatch.chdir(finished.folder)
    with finished.planned("first") as schedule:
        spec = finished.write("spec.json", schedule.plans.specs("first")["tables"].encode())
    finished.edit("models/line.py", "import time", "import time  # harmless")
    assert AggregateSpec.read(spec).name == "first"
    finished.edit("models/line.py", "p.x**2", "p.x**3")
    with pytest.raises(fishsim.FishsimError, match="the code changed"):
        AggregateSpec.read(spec)
