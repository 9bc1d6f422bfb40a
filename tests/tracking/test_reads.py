"""A second call in one session sees every change that a new process would."""

import errno
import fcntl
import genericpath
import os
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

import fishsim
from fishsim.plugins.user_modules import run_file
from fishsim.tracking.code_digests import code_digest
from fishsim.tracking.file_states import first_changed
from fishsim.tracking.reads import Recording, recording
from tests.reading_models import MODEL, WAYS, write_model


@pytest.mark.parametrize("way", WAYS)
def test_a_second_call_sees_the_change(scratch, monkeypatch, way):
    monkeypatch.chdir(scratch.folder)
    change = write_model(scratch, way)
    assert list(scratch.run("replicates: 2", model=way).runs["y"]) == [1, 1]
    change()
    assert list(scratch.run(model=way).runs["y"]) == [2, 2]


@pytest.mark.parametrize("way", ["in_a_run", "as_a_path"])
def test_a_projects_model_reads_the_projects_files_from_any_folder(scratch, monkeypatch, tmp_path, way):
    monkeypatch.chdir(tmp_path)
    Path(f"{way}.txt").write_text("7")
    write_model(scratch, way)
    assert list(scratch.run("replicates: 2", model=way).runs["y"]) == [1, 1]
    assert Path.cwd() == tmp_path


def test_helpers_of_one_name_are_never_taken_for_each_other(scratch):
    files = []
    for folder in ("models", "analyses"):
        scratch.write(f"{folder}/utils.py", f"NAME = {folder!r}")
        code = "from utils import NAME\ndef late():\n    import utils\n    return utils.NAME"
        files.append(scratch.write(f"{folder}/main.py", code))
    model, analysis = map(run_file, files)
    assert (model.NAME, analysis.NAME) == ("models", "analyses")
    with pytest.raises(ImportError, match=r"analyses/utils\.py and .*models/utils\.py have the same name"):
        model.late()


def test_two_projects_in_one_session_each_get_their_own_helper(scratch, tmp_path):
    value = "importlib.import_module('late').VALUE"
    scratch.write("models/own.py", MODEL.format(name="own", top="", field="", value=value, options=""))
    scratch.experiment("replicates: 1", model="own")
    other = scratch.copy_to(tmp_path)
    scratch.write("models/late.py", "VALUE = 1")
    other.write("models/late.py", "VALUE = 2")
    assert [project.run().runs.loc[0, "y"] for project in (scratch, other, scratch, other)] == [1, 2, 1, 2]


def test_an_unchanged_file_is_not_run_again(scratch, monkeypatch):
    monkeypatch.chdir(scratch.folder)
    write_model(scratch, "at_import")
    file = scratch.folder / "models/at_import.py"
    assert run_file(file) is run_file(file)


@pytest.mark.long
@pytest.mark.parametrize("decorator", ["kernel", "numba.njit(cache=True)"])
def test_compiled_code_holds_no_old_data_and_no_old_helper(scratch, monkeypatch, decorator):
    monkeypatch.setenv("FISHSIM_CACHE_DIR", str(scratch.folder / "cache"))
    data = scratch.write("rate.txt", "2")
    scratch.write("models/constants.py", "OFFSET = 10")
    file = scratch.write(
        "models/compiled.py",
        f"""
        import numba
        from constants import OFFSET
        from fishsim.kernels.jit import kernel

        @{decorator}
        def rate():
            return RATE + OFFSET

        RATE = int(open({str(data)!r}).read())
        """,
    )
    assert run_file(file).rate() == 12
    data.write_text("3")
    assert run_file(file).rate() == 13
    scratch.write("models/constants.py", "OFFSET = 20")
    assert run_file(file).rate() == 23


def test_a_cache_without_locks_still_works(scratch, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setenv("FISHSIM_CACHE_DIR", str(scratch.folder / "cache"))
    monkeypatch.setattr(fcntl, "flock", no_locks)
    file = scratch.write("models/k.py", "from fishsim.kernels.jit import kernel\n@kernel\ndef one():\n    return 1")
    assert run_file(file).one() == 1
    assert list((scratch.folder / "cache").rglob("*.nbc"))


def test_a_models_own_scratch_files_do_not_count(scratch, monkeypatch):
    monkeypatch.chdir(scratch.folder)
    data = scratch.write("data.txt", "1")
    with tempfile.TemporaryFile("a+b", buffering=0) as journal, recording(Recording(scratch.folder, journal)) as seen:
        data.read_text()
        Path("mine.txt").write_text("1")
        Path("mine.txt").read_text()
        with closing(sqlite3.connect("log.db")) as database:
            database.execute("create table runs (y)")
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(f"echo 1 > theirs.txt; echo 1 > {folder}/out.txt", shell=True, check=True)
            Path("theirs.txt").read_text()
            Path(folder, os.listdir(folder)[0]).read_text()  # noqa: PTH208
        reads = seen.reads
    assert list(reads) == [str(data)]
    assert not first_changed(reads)


def test_the_hash_covers_each_package_around_a_helper(scratch):
    main = scratch.write("models/main.py", "from outer.inner.rates import RATE")
    scratch.write("models/outer/inner/rates.py", "RATE = 1")
    digests = set()
    for outer, inner in ((1, 1), (2, 1), (2, 2)):
        scratch.write("models/outer/__init__.py", f"A = {outer}")
        scratch.write("models/outer/inner/__init__.py", f"B = {inner}")
        digests.add(code_digest(main))
    assert len(digests) == 3


def test_a_failed_import_is_tried_again(scratch, monkeypatch):
    monkeypatch.chdir(scratch.folder)
    write_model(scratch, "at_import")
    (scratch.folder / "at_import.txt").rename("elsewhere.txt")
    with pytest.raises(fishsim.InputError, match=r"at_import\.txt"):
        fishsim.simulate("at_import")
    scratch.write("at_import.txt", "5")
    assert fishsim.simulate("at_import").runs.loc[0, "y"] == 5


def test_python_is_left_as_it_was(scratch):
    scratch.run("replicates: 1")
    assert os.path.exists is genericpath.exists
    assert not hasattr(Path.exists, "__wrapped__")


@pytest.mark.skipif(not hasattr(Path, "walk"), reason="Path.walk came with Python 3.12")
def test_a_walk_is_seen(scratch):
    scratch.write("hauls/north/1.csv", "")
    with recording(Recording(scratch.folder)) as seen:
        list((scratch.folder / "hauls").walk())
    scratch.write("hauls/north/2.csv", "")
    assert first_changed(seen.reads)
