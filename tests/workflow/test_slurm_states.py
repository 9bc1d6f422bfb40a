"""What both cluster profiles make of Slurm's answers, with mock commands in place of Slurm."""

import os
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import pytest

from snakemake_executor_plugin_fishsim_slurm import job_states
from tests.scratch import ROOT, Scratch

needs_plugin = pytest.mark.skipif(not find_spec("snakemake_executor_plugin_slurm"), reason="needs the Slurm plugin")


class Story(NamedTuple):
    """A job on a cluster of its own. Each answer is shell code for one call of squeue; the last ends the job."""

    answers: list[str]
    verdict: str = "success"
    resource: str = "clusters={}"
    accounting: str = "echo 'Slurm accounting storage is disabled' >&2; exit 1"


STORIES = {
    "home": Story(["listed PENDING", "listed RUNNING", "finish; listed COMPLETED"], resource="other={}"),
    "by_cluster": Story(["echo CLUSTER: x; listed PENDING", "finish; listed COMPLETED"], resource="cluster={}"),
    "by_slurm_cluster": Story(["listed PENDING", "finish; listed COMPLETED"], resource="slurm_cluster={}"),
    "by_extra": Story(["listed PENDING", "finish; listed COMPLETED"], resource="slurm_extra=--nice -M {}"),
    "requeued": Story(["listed REQUEUED", "listed REQUEUE_HOLD", "listed REQUEUE_FED", "finish; listed COMPLETED"]),
    "paused": Story(["listed SUSPENDED", "listed COMPLETING", "listed A_NEW_STATE", "finish; listed COMPLETED"]),
    "same_id_twice": Story(["listed COMPLETED; listed PENDING", "finish; listed COMPLETED"]),
    "array": Story(['echo "${job}_1|COMPLETED"; echo "${job}_2|PENDING"', "finish; listed COMPLETED"]),
    "down": Story(["complain Unable to contact slurm controller; exit 1", "exit 1", "finish; listed COMPLETED"]),
    "invalid": Story(["complain Invalid authentication credential; exit 1", "finish; listed COMPLETED"]),
    "half_down": Story(["complain one cluster cannot be reached", "finish; complain again; listed COMPLETED"]),
    "forgotten": Story(["finish; unlisted"]),
    "accounting_behind": Story(["finish; unlisted"], accounting="listed RUNNING"),
    # These leave an output, as a job that is killed while it writes does.
    "cancelled": Story(["listed PENDING", "finish; listed CANCELLED"], "failed"),
    "preempted": Story(["finish; listed PREEMPTED"], "failed"),
    "node_failed": Story(["finish; listed NODE_FAIL"], "failed"),
    "out_of_memory": Story(["finish; listed OUT_OF_MEMORY"], "failed"),
    "cancelled_and_forgotten": Story(["finish; unlisted"], "failed", accounting="listed 'CANCELLED by 1000'"),
}
IDS = {name: str(number) for number, name in enumerate(STORIES, start=101)}

QUERY = """\
#!/bin/sh
cluster=home
for word; do case $word in --clusters=*) cluster=${word#*=};; --jobs=*) by_id=yes;; esac; done
listed() { [ -n "$SQUEUE_PARTITION" ] || echo "$job|$1"; }
unlisted() { [ -z "$by_id" ] || { echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1; }; }
complain() { echo "squeue: error: $*" >&2; }
finish() { touch "$job.txt"; }
echo >>"$0.$cluster.calls"
call=$(($(wc -l <"$0.$cluster.calls")))
. "$0.$cluster"
"""
# The job's id is its wildcard, which the Slurm plugin puts in a comment.
SBATCH = '#!/bin/sh\ncat >/dev/null\necho "$*" >>sbatch.log\necho "$*" | sed "s/.*wildcards_\\([0-9]*\\).*/\\1/"\n'


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder in which Slurm's commands tell the stories."""
    site = Scratch(tmp_path / "a site")
    quiet = dict.fromkeys(("scancel", "scontrol", "sinfo"), "#!/bin/sh\n")
    commands = {"squeue": QUERY, "sacct": QUERY, "sbatch": SBATCH, "sacctmgr": "#!/bin/sh\necho mine\n", **quiet}
    for command, script in commands.items():
        site.write(f"bin/{command}", script).chmod(0o755)
    for name, story in STORIES.items():
        tell(site, name, story)
    monkeypatch.setenv("PATH", f"{site.folder / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("SQUEUE_PARTITION", "one_that_hides_the_jobs")
    monkeypatch.chdir(site.folder)
    return site


def tell(site, name, story):
    cases = "".join(f"{call}) {answer};;\n" for call, answer in enumerate(story.answers, start=1))
    site.write(f"bin/squeue.{name}", f"job={IDS[name]}\ncase $call in\n{cases}*) {story.answers[-1]};;\nesac\n")
    site.write(f"bin/sacct.{name}", f"job={IDS[name]}\n{story.accounting}\n")


def calls(site, name):
    return len((site.folder / f"bin/squeue.{name}.calls").read_text())


def write_workflow(site, names):
    lines = [f"rule all:\n    input: {[f'{IDS[name]}.txt' for name in names]}"]
    for name in names:
        resource, value = STORIES[name].resource.format(name).split("=")
        lines += [
            f"rule {name}:\n    output: '{{job,{IDS[name]}}}.txt'",
            f"    resources: mem_mb=100, runtime=1, {resource}={value!r}\n    shell: 'false'",
        ]
    site.write("Snakefile", "\n".join(lines) + "\n")


def run(site, profile, *arguments, **options):
    quickly = ["--latency-wait=0", "--seconds-between-status-checks=1", "--max-status-checks-per-second=100"]
    quickly += ["--slurm-init-seconds-before-status-checks=1"] * (Path(profile).name == "slurm")
    return site.snakemake("--profile", profile, "--scheduler=greedy", *quickly, *arguments, seconds=60, **options)


def status(submitted):
    return subprocess.run([*shlex.split(job_states.STATUS_COMMAND), submitted], capture_output=True, text=True)


@pytest.mark.parametrize("name", STORIES)
def test_the_status_command_waits_until_a_job_has_ended(site, capsys, name):
    story = STORIES[name]
    for _ in story.answers:
        job_states.main(IDS[name] if name == "home" else f"{IDS[name]};{name}")
    assert capsys.readouterr().out.split() == ["running"] * (len(story.answers) - 1) + [story.verdict]


@pytest.mark.parametrize("answer", ["true", "exec sleep 30", "kill -9 $$", "complain no route; unlisted"])
def test_the_status_command_waits_and_says_why_when_squeue_gives_no_clear_answer(site, capsys, monkeypatch, answer):
    monkeypatch.setattr(job_states, "SECONDS_TO_ANSWER", 0.5)
    tell(site, "home", Story([answer]))
    job_states.main(IDS["home"])
    printed = capsys.readouterr()
    assert (printed.out, "squeue failed" in printed.err) == ("running\n", True)


def test_the_status_command_refuses_what_is_no_job_id(site):
    done = status("Welcome to the cluster")
    assert (done.returncode, done.stdout, "sbatch --parsable" in done.stderr) == (1, "", True)


@pytest.mark.long
def test_the_generic_profile_follows_a_job_on_another_cluster(site):
    write_workflow(site, ["by_cluster"])
    site.write("bin/sbatch", f"#!/bin/sh\necho '{IDS['by_cluster']};by_cluster'\n")
    run(site, ROOT / "profiles/cluster-generic", "--retries=0")
    assert calls(site, "by_cluster") == 2


@needs_plugin
@pytest.mark.long
def test_the_slurm_profile_waits_until_each_job_has_ended(site):
    write_workflow(site, STORIES)
    log = run(site, ROOT / "profiles/slurm", "--retries=0", "--keep-going", succeeds=False)
    verdicts = {name: "success" if f"(Rule: {name})" in log else "failed" for name in STORIES}
    assert verdicts == {name: story.verdict for name, story in STORIES.items()}
    assert {name: calls(site, name) for name in STORIES} == {name: len(STORIES[name].answers) for name in STORIES}
    assert f"SLURM-job '{IDS['cancelled_and_forgotten']}' failed, SLURM status is: 'CANCELLED'" in log
    assert "squeue failed, and will be asked again: squeue: error: Unable to contact slurm controller" in log


@needs_plugin
@pytest.mark.long
def test_a_forgotten_job_without_its_output_is_submitted_again(site, monkeypatch):
    monkeypatch.setenv("SBATCH_CLUSTERS", "forgotten")
    write_workflow(site, ["forgotten"])
    site.edit("Snakefile", ", clusters='forgotten'", "")
    tell(site, "forgotten", Story(["unlisted", "finish; unlisted"]))
    run(site, ROOT / "profiles/slurm")
    assert len((site.folder / "sbatch.log").read_text().splitlines()) == 2


@needs_plugin
@pytest.mark.long
@pytest.mark.parametrize("executor", ["fishsim-slurm", "slurm"])
def test_the_slurm_plugins_settings_reach_sbatch_from_a_profile_and_from_flags(site, executor):
    shipped = (ROOT / "profiles/slurm/config.yaml").read_text().replace("fishsim-slurm", executor)
    own = "slurm-status-command: squeue\nslurm-no-account: true\nslurm-qos: gentle\n"
    own += "default-resources: {slurm_account: mine, slurm_partition: short}\n"
    site.write("slurm/config.yaml", shipped + own)
    site.write("bin/scontrol", "#!/bin/sh\necho 'MinJobAge = 300 sec'\n")
    write_workflow(site, ["home"])
    tell(site, "home", Story(['finish; echo "$job|COMPLETED"']))
    log = run(site, "slurm", "--slurm-reservation=ours")
    submitted = (site.folder / "sbatch.log").read_text()
    for words in ("-A mine", "-p short", "--qos=gentle", "--reservation=ours", "/dev/stdin"):
        assert words in submitted
    assert log.count("for setting default command line arguments") == 1


@pytest.mark.long
def test_the_executor_is_a_valid_plugin_without_the_slurm_plugin():
    code = (
        "import sys; sys.modules['snakemake_executor_plugin_slurm'] = None\n"
        "import pkgutil; modules = list(pkgutil.iter_modules())\n"
        "pkgutil.iter_modules = lambda: [m for m in modules if m.name != 'snakemake_executor_plugin_slurm']\n"
        "from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry\n"
        "print(*ExecutorPluginRegistry().get_registered_plugins())"
    )
    plugins = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert ("fishsim-slurm" in plugins, "slurm" in plugins) == (True, False)
