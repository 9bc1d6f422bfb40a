"""A small project in a scratch folder: the real workflow, with two toy models and none of the shipped experiments."""

import re
import shutil
import subprocess
import sys
import textwrap
import time
from contextlib import chdir, contextmanager
from pathlib import Path

import fishsim
from fishsim.config.project import Project
from fishsim.pipeline.schedule import Schedule

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests/data"
# One small figure, since drawing is most of a toy experiment's time.
ONE_FIGURE = "default_figures: false\nfigures: {means: {kind: bars, x: case, y: y}}\n"


class Scratch:
    def __init__(self, folder):
        self.folder = folder
        self.results = folder / "results"

    @classmethod
    def create(cls, parent):
        scratch = cls(parent / "my wörk")
        for part in ("workflow", "profiles", "config/size"):
            shutil.copytree(ROOT / part, scratch.folder / part)
        for part in ("Snakefile", "config/config.yaml"):
            shutil.copy(ROOT / part, scratch.folder / part)
        shutil.copytree(DATA / "models", scratch.folder / "models")
        return scratch

    def copy_to(self, parent):
        return Scratch(shutil.copytree(self.folder, parent / "a copy", symlinks=True))

    def write(self, path, content):
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
        return file

    def edit(self, path, old, new):
        text = (self.folder / path).read_text()
        assert old in text
        self.write(path, text.replace(old, new).encode())

    def experiment(self, text, name="study", model="line"):
        return self.write(f"config/experiment/{name}.yaml", f"question: Why?\nmodel: {model}\n{textwrap.dedent(text)}")

    def run(self, text=None, overrides=(), model="line"):
        """The experiment `study`, in this process."""
        if text is not None:
            self.experiment(text, model=model)
        return fishsim.run_experiment("study", list(overrides), project=self.folder)

    @contextmanager
    def planned(self, *targets, overrides=(), job_seconds=None, may_try=False):
        with chdir(self.folder):
            schedule = Schedule(Project(self.folder, self.folder), list(overrides))
            schedule.plans.job_seconds, schedule.runs_jobs = job_seconds, may_try
            schedule.select(schedule.studies_of(targets))
            for name in schedule.selected:
                schedule.study(name)
            yield schedule

    def schedule(self, *targets, overrides=()):
        """The steps whose specs the rules would declare as new, and the runs of such shards."""
        with self.planned(*targets, overrides=overrides) as schedule:
            due = {(name, step) for name, study in schedule.studies.items() for step in study.due}
            due |= {("", "report")} if schedule.report_is_due else set()
            return due, sum(study.size_of(shard)[0] for study, shard in shards_to_run(schedule))

    def command(self, *arguments, overrides=None, cores=2):
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores)]
        return command + (["--config", f"overrides={overrides}"] if overrides else [])

    def snakemake(self, *arguments, succeeds=True, seconds=240, **options):
        done = subprocess.run(
            self.command(*arguments, **options), cwd=self.folder, capture_output=True, text=True, timeout=seconds
        )
        log = done.stdout + done.stderr
        assert (done.returncode == 0) == succeeds, log[-4000:]
        return log

    def fishsim(self, *arguments, code=0):
        """The `fishsim` command. Unlike `snakemake` here, it also knows the shipped studies."""
        command = [sys.executable, "-m", "fishsim", *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=240)
        assert done.returncode == code, (done.stdout + done.stderr)[-4000:]
        return done.stdout + done.stderr

    def start(self, *arguments, **options):
        with (self.folder / "started.log").open("w") as log:
            command = self.command(*arguments, **options)
            return subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log, start_new_session=True)

    def snapshot(self):
        files = [file for file in self.results.rglob("*") if file.is_file()]
        return {str(file.relative_to(self.results)): (file.read_bytes(), file.stat().st_mtime_ns) for file in files}


def shards_to_run(schedule):
    return [(study, shard) for study in schedule.studies.values() for shard in study.shards_to_run]


def jobs_run(log):
    """The rules of the jobs that finished, sorted, without the targets'."""
    finished = [
        line.partition("(Rule: ")[2].rstrip(")") for line in log.splitlines() if line.startswith("Finished jobid")
    ]
    return sorted(rule for rule in finished if rule in ("simulate", "aggregate", "assess", "plot", "report"))


def cards(results):
    """The studies whose answers the overview shows."""
    return re.findall(r'<article [^>]*id="study-([^"]+)"', (results / "index.html").read_text())


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return found
