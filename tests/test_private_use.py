"""The lint that keeps fishsim to the public parts of Snakemake and Hydra can fail."""

import subprocess
import sys

from tests.scratch import ROOT

FAULTY = {
    "patch.smk": "workflow._build_dag = mine",
    "graph.smk": "rule a:\n    input: workflow.dag.targetfiles",
    "handed_on.smk": "Session(workflow)",
    "assigned.smk": "workflow.executor_plugin = None",
    "by_name.smk": "getattr(rules, '_rules')",
    "module.py": "from hydra._internal.utils import create_config_search_path",
    "attribute.py": "from omegaconf import OmegaConf\nOmegaConf.create()._content",
    "swapped.py": "import snakemake_executor_plugin_slurm as slurm\nsetattr(slurm.Executor, 'run_job', None)",
}
SOUND = {
    "rules.smk": 'if workflow.is_main_process:\n    include: "workflow/rules/a.smk"  # not workflow._private',
    "own.py": "import hydra\nclass Own:\n    def of(self):\n        return self._own",
}


def test_each_kind_of_private_use_is_named_and_nothing_else(tmp_path):
    for name, text in (FAULTY | SOUND).items():
        (tmp_path / name).write_text(text + "\n")
    command = [sys.executable, ROOT / ".ci/check_private_use.py", *FAULTY, *SOUND]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert {line.partition(":")[0] for line in done.stderr.splitlines()} == FAULTY.keys()
