"""Models that do unusual things, all in one project, give the right numbers through the workflow."""

import shutil

import pandas as pd
import psutil
import pytest

import fishsim
from fishsim.store.unwatched.changes import unwatched_changes
from tests.scratch import Scratch, wait_until

pytestmark = pytest.mark.long

MODEL = """\
import os, subprocess
from pathlib import Path
from fishsim.models import Model
{top}
def {name}(seed=0):
    {body}
MODEL = Model.from_function({name}, outcomes=["y"], seconds=0.001)
"""
FLOW = "return float(open('flow.txt').read())"
MODELS = {
    "above": ("", "return float(open('../flow.txt').read())"),
    "moves_at_import": ("os.chdir(Path(__file__).parent / 'in')", FLOW),
    "moves_in_a_run": ("", f"os.chdir('work'); {FLOW}"),
    "with_joblib": (
        "from joblib import Parallel, delayed\ndef half():\n    return float(open('patch.txt').read()) / 2",
        "return sum(Parallel(2)(delayed(half)() for _ in range(2)))",
    ),
    "unseen": ("", "return float(subprocess.check_output('date +%N > trace.csv; cat hidden.dat', shell=True))"),
}
DATA = ["../flow.txt", "models/in/flow.txt", "work/flow.txt", "patch.txt", "hidden.dat"]
GAPS = """
import pandas as pd

def analyse(results):
    return pd.DataFrame({"count": [1, None], "safe": [True, None]}).convert_dtypes()
"""


def values(project):
    return {name: fishsim.load_results(project.results / f"of_{name}").runs["y"].tolist() for name in MODELS}


def unwatched(project):
    return unwatched_changes(project.folder, project.results, project.results / "of_unseen", [])


def test_each_gives_its_number_and_a_copy_follows_its_own_data(tmp_path):
    first = Scratch.create(tmp_path / "work-packages")
    for name, (top, body) in MODELS.items():
        first.write(f"models/{name}.py", MODEL.format(name=name, top=top, body=body))
        analyses = "analyses: {gaps: {kind: gaps}}" if name == "above" else ""
        first.experiment(f"replicates: 2\ndefault_figures: false\n{analyses}", f"of_{name}", name)
    first.write("analyses/gaps.py", GAPS)
    for file in DATA:
        first.write(file, "10")
    first.snakemake()
    assert values(first) == {name: [10, 10] for name in MODELS}
    gaps = fishsim.load_results(first.results / "of_above").tables["gaps"]
    assert gaps.to_dict("list") == {"count": [1, None], "safe": [True, None]}
    assert isinstance(gaps["count"].dtype, pd.Int64Dtype)

    copy = Scratch(shutil.copytree(first.folder.parent, tmp_path / "copy") / first.folder.name)
    assert (copy.schedule(), unwatched(copy)) == ((set(), 0), [])
    for file in DATA:
        copy.write(file, "99")
    assert first.schedule() == (set(), 0)
    assert copy.schedule()[1] == 2 * (len(MODELS) - 1)
    assert unwatched(copy) == ["hidden.dat"]


def test_a_changed_file_that_nothing_claims_is_named_until_it_is_accepted(scratch):
    top, body = MODELS["unseen"]
    scratch.write("models/unseen.py", MODEL.format(name="unseen", top=top, body=body))
    scratch.experiment("replicates: 2\ndefault_figures: false", model="unseen")
    scratch.write("hidden.dat", "10")
    assert "stale" not in scratch.fishsim("run", "study")
    page = scratch.results / "study/index.html"

    scratch.write("hidden.dat", "99")
    for _ in range(2):  # the second has nothing to do
        said = scratch.fishsim("run", "study")
        assert "warning: study: hidden.dat changed after the model ran" in said
        assert ("may be stale" in said, "up to date" in said) == (True, False)
        assert "hidden.dat changed" in page.read_text()

    assert "no results of this config" in scratch.fishsim("run", "study", "size=smoke", "--touch", code=2)
    scratch.fishsim("run", "study", "--touch")
    assert "hidden.dat" not in page.read_text()
    assert "everything is up to date" in scratch.fishsim("run", "study")


def test_a_job_leaves_no_process_and_no_temporary_folder(scratch, tmp_path, monkeypatch):
    top = (
        "import tempfile\nfrom concurrent.futures import ProcessPoolExecutor\n"
        "POOL, FOLDER = ProcessPoolExecutor(1), tempfile.TemporaryDirectory()"
    )
    scratch.write("models/tidy.py", MODEL.format(name="tidy", top=top, body="return POOL.submit(os.getpid).result()"))
    scratch.experiment("replicates: 1\ndefault_figures: false", model="tidy")
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    scratch.snakemake()
    worker = int(fishsim.load_results(scratch.results / "study").runs["y"].item())
    assert wait_until(lambda: not psutil.pid_exists(worker) and not list(temporary.glob("tmp*")), seconds=30)
