"""`fishsim run`: the Snakemake workflow, with a progress bar in place of its log."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from fishsim.config.project import Project
from fishsim.errors import InputError, suggest
from fishsim.garbage import collect_garbage_rarely
from fishsim.pipeline.jobs import ERROR_PREFIX, INTERRUPTED, say
from fishsim.pipeline.progress import INTERVAL_VARIABLE, LINE
from fishsim.pipeline.schedule import Schedule, Work
from fishsim.pipeline.settings import job_seconds_of_profile
from fishsim.pipeline.targets import named_target
from fishsim.pipeline.warming import LENT_VARIABLE, WarmProcess
from fishsim.store.format import CONTENTS, read_json

_LINES_OF_LOG_SHOWN = 15
_NOTES_SHOWN = 3


@dataclass(frozen=True)
class Options:
    cores: int | None
    profile: str | None
    dry_run: bool
    keep_going: bool
    force: bool
    unlock: bool
    verbose: bool


def run_workflow(targets: list[str], overrides: list[str], options: Options) -> int:
    collect_garbage_rarely()
    project = Project()
    job_seconds = job_seconds_of_profile(_profile(project, options.profile)) if options.profile else None
    schedule = Schedule(
        project, overrides, targets, job_seconds, may_try=not options.dry_run, plans_afresh=options.force
    )
    # A file stands for its study here, whose answer is to be shown.
    named = [named_target(schedule.overview, schedule.output, target) for target in targets]
    command = _command(project, named, overrides, options)
    if options.unlock and not options.dry_run:
        subprocess.run([*command, "--unlock"], capture_output=True, check=False)
    if options.verbose:
        return subprocess.call(command)
    work = schedule.work_left(options.force)
    for line in schedule.outlook(work):
        say(line)
    if options.dry_run:
        for name in schedule.selected:
            steps = [step for step in ("tables", "figures") if (name, step) in work.steps]
            click.echo(f"{name}: {' and '.join(steps) + ' would be made' if steps else 'up to date'}")
        return 0
    if work.jobs and (code := _follow(command, work)):
        return code
    _show_answers(schedule)
    return 0


def _command(project: Project, targets: list[str], overrides: list[str], options: Options) -> list[str]:
    command = [sys.executable, "-m", "snakemake", *targets, "--snakefile", str(project.home / "Snakefile")]
    if options.profile:
        command += ["--profile", str(_profile(project, options.profile))]
        command += ["--local-cores", str(options.cores)] if options.cores else []
    else:
        command += ["--cores", str(options.cores or _cores_available())]
    command += ["--keep-going"] * options.keep_going + ["--dry-run"] * options.dry_run + ["--forceall"] * options.force
    # As a JSON list, which Snakemake's YAML reader hands on untouched whatever the overrides hold.
    return [*command, "--config", f"overrides={json.dumps(overrides, ensure_ascii=False)}"]


def _cores_available() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _profile(project: Project, name: str) -> Path:
    for folder in (Path(name), project.root / "profiles" / name, project.home / name, project.home / "profiles" / name):
        if any(folder.glob("*.yaml")):
            return folder
    shipped = [folder.name for folder in (project.home / "profiles").iterdir()]
    raise InputError(f"unknown profile '{name}'. {suggest(name, shipped)} A folder of your own works too.")


def _follow(command: list[str], work: Work) -> int:
    console = Console(stderr=True, highlight=False, markup=False, soft_wrap=True)
    columns = ("Running", BarColumn(), MofNCompleteColumn(), "{task.description}", TimeElapsedColumn())
    warm = WarmProcess()
    warm.start()
    environment = {INTERVAL_VARIABLE: "1"} if console.is_terminal else {}
    environment |= os.environ | {LENT_VARIABLE: warm.address}
    interruptions: list[int] = []
    with (
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace", env=environment
        ) as child,
        Progress(*columns, console=console) as progress,
    ):

        def pass_on(number: int, _: object) -> None:
            """Snakemake is left to tidy up. A terminal's Ctrl-C reaches it directly."""
            interruptions.append(number)
            if number != signal.SIGINT or not console.is_terminal:
                child.send_signal(signal.SIGINT)

        handlers = {number: signal.signal(number, pass_on) for number in (signal.SIGINT, signal.SIGTERM)}
        assert child.stdout
        log, explained = _read_log(child.stdout, progress, work)
    warm.stop()
    for number, handler in handlers.items():
        signal.signal(number, handler)
    if interruptions:
        say("interrupted. The same command carries on from here.")
        return INTERRUPTED
    if child.returncode and any("LockException" in line for line in log):
        say("this folder is locked. If no other run is going, a killed one left the lock: add --unlock.", ERROR_PREFIX)
    elif child.returncode and not explained:
        say("Snakemake failed. Its log ends:\n" + "\n".join(log[-_LINES_OF_LOG_SHOWN:]), ERROR_PREFIX)
    return 1 if child.returncode else 0


def _read_log(lines: Iterable[str], progress: Progress, work: Work) -> tuple[list[str], bool]:
    """Advance the bar, and pass on fishsim's own messages from the jobs. Says whether one of them was an error."""
    runs = progress.add_task("runs", total=work.runs, visible=bool(work.runs))
    jobs = progress.add_task("jobs", total=work.jobs)
    log: list[str] = []
    started = passing_on = explained = False
    for line in map(str.rstrip, lines):
        log += [line] if line else []
        if done := re.match(r"(\d+) of (\d+) steps", line):
            progress.update(jobs, completed=min(int(done[1]), work.jobs))
            if int(done[1]) >= work.jobs - 1:
                progress.update(runs, completed=work.runs, description="runs")
        if (counted := LINE.match(line)) and progress.console.is_terminal:
            words = f"runs, {counted['left']}" if counted["left"] else "runs"
            progress.update(runs, completed=int(counted["done"].replace(",", "")), description=words)
            continue
        if ended := re.search(r"SLURM-job '(\S+)' failed, SLURM status is: '(?!FAILED)(\w+)'", line):
            progress.console.print(f"fishsim: Slurm ended job {ended[1]} as {ended[2]}.")
        # What comes before the jobs has been said already.
        started = started or line.startswith("Job stats")
        is_ours = line.startswith(ERROR_PREFIX) or (
            started and line.startswith("fishsim: ") and "done: open" not in line
        )
        passing_on = is_ours or (passing_on and re.match(r"  \S", line) is not None)
        explained = explained or line.startswith(ERROR_PREFIX)
        if passing_on:
            progress.console.print(line)
    return log, explained


def _show_answers(schedule: Schedule) -> None:
    for name in schedule.selected:
        contents = read_json(schedule.output / name / CONTENTS)
        click.echo(f"\n{click.style(name, bold=True)}: {contents['question']}")
        warnings = contents.get("warnings", [])
        notes = [note for note in contents["notes"] if note not in warnings]
        for text in [
            *(f"Warning: {warning}" for warning in warnings),
            contents["answer"],
            *(f"Note: {note}" for note in notes[:_NOTES_SHOWN] if len(schedule.selected) == 1),
        ]:
            click.echo(click.wrap_text(text, 110, "  ", "  "))
    click.echo(f"\nOpen {schedule.page}")
