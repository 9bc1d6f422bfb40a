"""What a shard's record watches: all that the model depends on, and none of its own files."""

import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

from fishsim.tracking.libraries import is_library, is_system
from fishsim.tracking.reads import unobserved
from tests.scratch import Scratch
from tests.shard_jobs import outdated_by, reads, run_shard, unwatched, write_river

# A name that cannot be worked out from the source.
FLOW = "'txt.wolf'[::-1]"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setenv("FISHSIM_CACHE_DIR", str(tmp_path / "cache"))
    return Scratch(tmp_path / "paper/study")


def parquet(value):
    return pd.DataFrame({"y": [value]}).to_parquet()


@pytest.mark.parametrize(
    ("path", "changed"),
    [
        ("'tows/a.parquet'", "tows/a.parquet"),
        ("f'tows/{chr(97)}.parquet'", "tows/a.parquet"),
        ("'tows'", "tows/b.parquet"),
    ],
)
def test_a_file_that_compiled_code_reads_is_watched(project, path, changed):
    project.write("tows/a.parquet", parquet(10))
    write_river(project, f"def river():\n    return pd.read_parquet({path})['y'].sum()")
    assert (run_shard(project), outdated_by(project)) == ([10, 10], None)
    project.write(changed, parquet(99))
    assert outdated_by(project)


def test_an_edit_during_the_runs_is_not_taken_for_the_models_own(project):
    def edit():
        with unobserved():
            project.write("a.parquet", parquet(99))
            project.write("b.nc", "99")

    project.write("a.parquet", parquet(10))
    write_river(project, "def river():\n    return pd.read_parquet('a.parquet')['y'][0]")
    run_shard(project, meanwhile=edit)
    assert (outdated_by(project), unwatched(project)) == ("a.parquet", ["b.nc"])


def test_a_models_own_files_and_mere_words_are_not_watched(project):
    write_river(
        project,
        """
        import pyarrow as pa, pyarrow.parquet as pq

        def river(mode="results"):
            os.makedirs("scratch", exist_ok=True)
            os.listdir("/proc")
            pq.write_table(pa.table({"y": [time.time()]}), "cache.parquet")
            pq.write_table(pa.table({"y": [1]}), f"scratch/{time.time_ns()}.parquet")
            subprocess.run(["sh", "-c", "date +%N > $0", "theirs.csv"])
            while Path("busy").exists():
                time.sleep(1)
            with open("trace.txt", "a") as trace:
                print("models", ".", "t/year", file=trace)
            return len(pd.read_parquet("cache.parquet")) + 0 * len(pd.read_parquet("scratch"))
        """,
    )
    for study in ("study", "other", "study", "other"):
        run_shard(project, study)
    project.write("busy", "")
    assert ({*reads(project)} - {"models/river.py"}, unwatched(project)) == (set(), [])


def test_a_folder_that_the_model_makes_if_it_is_absent_is_not_watched(project):
    write_river(
        project, "def river():\n    if not os.path.isdir('own'):\n        os.makedirs('own/part')\n    return 1"
    )
    run_shard(project)
    assert not outdated_by(project)


def test_a_file_that_a_parameter_names_is_watched(project):
    for name in ("catch.csv", "north.csv"):
        project.write(name, "1")
    write_river(project, "def river(data='', surveys=('',), script='x' * 5000, folder='models'):\n    return 1")
    run_shard(project, settings={"data": "catch.csv", "surveys": ["north.csv", "none.csv"]})
    assert {*reads(project)} - {"models/river.py"} == {"catch.csv", "north.csv"}


@pytest.mark.parametrize("place", ["work-packages/wp3", "a.nbi/study", ".snakemake/shadow/x", "site-packages/mine"])
def test_the_names_of_the_folders_around_a_project_do_not_matter(tmp_path, place):
    project = Scratch(tmp_path / place)
    project.write("flow.txt", "10")
    project.write("models/rates.py", "RATE = 1")
    write_river(project, f"from rates import RATE\ndef river():\n    return RATE * float(open({FLOW}).read())")
    run_shard(project)
    project.write("flow.txt", "99")
    assert outdated_by(project) == "flow.txt"


@pytest.mark.parametrize("around", ["/usr/local", "~/.hidden", sys.prefix])
def test_a_project_among_the_systems_folders_has_data(around):
    project = Path(around).expanduser() / "study"
    data = str(project / "data/x.nbi")
    assert not is_library(data, project)
    assert not is_system(data, project)
    assert is_system(str(project.parent / "settings"), project)
    assert is_library(str(project / ".venv/lib/python3.11/site-packages/x/y.csv"), project)


@pytest.mark.parametrize(
    ("path", "file", "follows"),
    [
        (f"'../' + {FLOW}", "../flow.txt", True),
        (f"Path(__file__).parents[2] / {FLOW}", "../flow.txt", True),
        ("Path('../flow.txt').resolve()", "../flow.txt", True),
        (f"Path(__file__).parents[1] / {FLOW}", "flow.txt", True),
        ("'{paper}/flow.txt'", "../flow.txt", False),
        (f"Path('{{paper}}/study') / {FLOW}", "flow.txt", False),
    ],
)
def test_a_copy_watches_the_file_that_its_model_would_read(project, tmp_path, path, file, follows):
    project.write("models/river.py", "")
    project.write(file, "10")
    write_river(project, f"def river():\n    return float(open({path.format(paper=project.folder.parent)}).read())")
    run_shard(project)
    copy = Scratch(shutil.copytree(project.folder.parent, tmp_path / "copy") / "study")
    read, unread = (copy, project) if follows else (project, copy)
    unread.write(file, "99")
    assert not outdated_by(copy)
    read.write(file, "99")
    assert outdated_by(copy)


@pytest.mark.parametrize("rules", [{}, {"time_limit": 60}], ids=["here", "in a worker"])
@pytest.mark.parametrize(
    "code",
    [
        f"os.chdir(Path(__file__).parents[1] / 'work')\ndef river():\n    return float(open({FLOW}).read())",
        f"def river():\n    os.chdir('work')\n    return float(open({FLOW}).read())",
    ],
    ids=["at import", "in a run"],
)
def test_a_model_may_change_its_folder(project, code, rules):
    project.write("work/flow.txt", "10")
    write_river(project, code)
    assert run_shard(project, **rules) == [10, 10]
    project.write("work/flow.txt", "99")
    assert outdated_by(project) == "work/flow.txt"


def test_a_run_may_end_in_a_folder_that_is_gone(project):
    code = "import tempfile\ndef river():\n    with tempfile.TemporaryDirectory() as folder:\n        os.chdir(folder)"
    write_river(project, code + "\n    return 1")
    assert run_shard(project) == [1, 1]


def test_a_model_that_is_loaded_already_still_depends_on_what_it_read_then(project):
    project.write("flow.txt", "3")
    write_river(project, f"FLOW = float(open({FLOW}).read())\ndef river():\n    return FLOW")
    for study in ("other", "study"):
        run_shard(project, study)
    assert "flow.txt" in reads(project)


def test_what_a_worker_read_before_it_crashed_is_watched(project):
    project.write("flow.txt", "3")
    write_river(project, f"def river():\n    os._exit(int(open({FLOW}).read()))")
    run_shard(project, on_failure="record")
    project.write("flow.txt", "4")
    assert outdated_by(project) == "flow.txt"
