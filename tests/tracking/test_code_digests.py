import os
import subprocess
import sys

import pytest

import fishsim
from fishsim.tracking.code_digests import code_digest, source_files
from fishsim.utils.locations import PACKAGE

KERNEL = """
    from helper import double
    from fishsim.kernels.jit import kernel

    @kernel
    def run(x):
        return double(x)
"""
HELPER = "from fishsim.kernels.jit import step\n\n@step\ndef double(x):\n    return 2 * x\n"


def test_only_code_changes_the_hash(scratch):
    main = scratch.write("main.py", KERNEL)
    scratch.write("helper.py", HELPER)
    before = code_digest(main)
    scratch.edit("helper.py", "    return 2 * x", '    """Twice."""\n\n    return (2*x)  # a comment')
    assert code_digest(main) == before
    scratch.edit("helper.py", "2*x", "3*x")
    assert code_digest(main) != before


def test_a_models_hash_covers_its_kernels_and_no_other_model():
    def files(model):
        return {str(file.relative_to(PACKAGE)) for file in source_files([PACKAGE / f"models/{model}/__init__.py"])}

    assert {"models/sharks/stock.py", "kernels/random.py"} <= files("sharks")
    assert "assessment/growth/elefan/evolution.py" in files("lengths")
    for other in ("household", "kernels/ode", "plots", "reading/"):
        assert not any(other in file for file in files("sharks") | files("lengths"))


@pytest.mark.long
def test_a_kernel_compiles_once_among_jobs_and_again_after_an_edit_to_its_helper(scratch):
    scratch.write("main.py", KERNEL)
    scratch.write("helper.py", HELPER)
    command = [sys.executable, "-B", "-c", "from main import run; print(run(5), len(run.stats.cache_misses))"]
    options = {
        "cwd": scratch.folder,
        "env": os.environ | {"FISHSIM_CACHE_DIR": str(scratch.folder / "cache")},
        "text": True,
    }
    jobs = [subprocess.Popen(command, stdout=subprocess.PIPE, **options) for _ in range(3)]
    assert sorted(job.communicate()[0] for job in jobs) == ["10 0\n", "10 0\n", "10 1\n"]
    scratch.edit("helper.py", "2 * x", "3 * x")
    assert subprocess.check_output(command, **options) == "15 1\n"


TWINS = """
    from fishsim.kernels.jit import kernel, step

    def times(factor):
        @step
        def multiply(x):
            if x < 2:
                return factor * x
            return multiply(x // 2) + multiply(x - x // 2)  # so that it cannot be inlined, as a large step is not
        return multiply

    double, triple = times(2), times(3)

    @kernel
    def twice(x):
        return double(x)

    @kernel
    def thrice(x):
        return triple(x)
"""


def test_steps_of_one_name_that_different_jobs_compiled_stay_apart(scratch):
    environment = os.environ | {"FISHSIM_CACHE_DIR": str(scratch.folder / "cache")}
    scratch.write("twins.py", TWINS)
    script = """
        import os
        from twins import thrice, twice
        for compiled in (twice, thrice):
            if not os.fork():
                compiled(1)
                os._exit(0)
            os.wait()
        print(twice(5), thrice(5))
    """
    command = [sys.executable, "-B", scratch.write("main.py", script)]
    assert subprocess.check_output(command, env=environment, text=True) == "10 15\n"


def test_a_notebook_sees_an_edit_to_a_model_and_to_its_helper(scratch, monkeypatch):
    monkeypatch.chdir(scratch.folder)
    scratch.write("models/lib/constants.py", "POWER = 2")
    scratch.edit("models/line.py", "import time\n", "import time\nfrom lib.constants import POWER\n")
    scratch.edit("models/line.py", "p.x**2", "p.x**POWER")
    assert fishsim.simulate("line", x=3).runs.loc[0, "effort"] == 9
    scratch.write("models/lib/constants.py", "POWER = 3")
    assert fishsim.simulate("line", x=3).runs.loc[0, "effort"] == 27


def test_another_package_adds_a_model_through_an_entry_point(scratch, monkeypatch):
    scratch.write("site/fish_plugin-1.dist-info/METADATA", "Name: fish_plugin\nVersion: 1\n")
    scratch.write("site/fish_plugin-1.dist-info/entry_points.txt", "[fishsim.models]\nishigami = fish_plugin:MODEL\n")
    (scratch.folder / "models/ishigami.py").rename(scratch.folder / "site/fish_plugin.py")
    monkeypatch.syspath_prepend(scratch.folder / "site")
    assert scratch.run("set: {x1: 0, x2: 1.5707963267948966}", model="ishigami").runs.loc[0, "f"] == 7


def test_the_planner_and_the_command_import_nothing_heavy():
    program = "import sys, fishsim.cli, fishsim.pipeline.inputs, fishsim.pipeline.freezing.studies.experiment;"
    program += "from fishsim.models.registry import *; [load_model(each) for each in model_origins(Path()).values()];"
    program += "print({'numpy', 'pandas', 'numba', 'scipy', 'matplotlib', 'snakemake'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_the_hash_sees_helpers_in_a_package_and_which_file_holds_what(scratch):
    scratch.write("models/__init__.py", "")
    main = scratch.write("models/main.py", "import birth\nimport death\n")
    digests = set()
    for birth, death in ((1, 2), (2, 1)):
        scratch.write("models/birth.py", f"RATE = {birth}")
        scratch.write("models/death.py", f"RATE = {death}")
        digests.add(code_digest(main))
    assert len(digests) == 2
