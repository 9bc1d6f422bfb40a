"""Shows the events of a run: the workflow's own messages, and Snakemake's progress from the logger plugin."""

import math
import os
import sys
import time
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import click

from fishsim.cli.run_progress import PlannedShard, RunProgress, outlook
from fishsim.errors import FishsimError
from fishsim.steps.messages import as_line

if TYPE_CHECKING:
    from rich.progress import Progress

# What each rule makes, in the words of a dry run.
_PRODUCTS = {"aggregate": "tables", "assess": "tables", "plot": "figures"}
_STEPS = ("simulate", *_PRODUCTS, "report")
# Without a terminal, lines of progress come soon at first and then ever more rarely, unless this sets their pace.
_INTERVAL_VARIABLE = "FISHSIM_PROGRESS_SECONDS"
_FIRST_SECONDS, _LONGEST_SECONDS = 5.0, 60.0


class RunDisplay:
    """The terminal's view of one run. With `is_verbose`, Snakemake's own log replaces the progress bar."""

    def __init__(self, is_dry_run: bool, is_verbose: bool, touches: bool) -> None:
        self._is_dry_run, self.is_verbose, self._touches = is_dry_run, is_verbose, touches
        self.is_terminal = sys.stderr.isatty()
        self.plan: dict[str, Any] = {}
        # The studies that were current when the jobs had ended, and those whose data may have changed.
        self.current: list[str] | None = None
        self.possibly_stale: list[str] = []
        self.exceptions: list[str] = []
        self.has_events = self.has_shown_error = self.input_was_bad = False
        self._progress, self._runs_shown, self._next_count = RunProgress([]), 0, math.inf
        self._fixed_interval = float(os.environ.get(_INTERVAL_VARIABLE, 0)) or (1.0 if self.is_terminal else 0)
        self._interval = self._fixed_interval or _FIRST_SECONDS
        self._shards: dict[str, PlannedShard] = {}
        self._jobs: list[dict[str, Any]] = []
        self._has_heard_logger = self._has_work = self._has_bar = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._has_bar:
            self._show_runs(*self._progress.count())
            self._bar.stop()

    def show(self, event: dict[str, Any]) -> None:
        self.has_events = True
        match event["event"]:
            case "plan":
                self.plan, self._shards = event, {name: PlannedShard(*each) for name, each in event["shards"].items()}
                self._progress = RunProgress([shard for shard in self._shards.values() if shard.is_due])
            case "current":
                self.current = event["studies"]
            case "warning":
                self.possibly_stale.append(event["study"])
                self._say(event["text"])
            case "jobs_planned":
                self._has_work = True
                if not self._is_dry_run and not self._touches:
                    self._start(sum(event["by_rule"].get(rule, 0) for rule in _STEPS))
            case "job" if self._is_dry_run and event["rule"] in _STEPS:
                self._jobs.append(event)
            case "jobs_done" if self._has_bar:
                # Snakemake also counts the target, which is no work.
                total = event["total"] - 1
                self._bar.update(self._bar.task_ids[1], completed=min(event["done"], total), total=total)
            case "snakemake_logged":
                self._has_heard_logger = True
            case "snakemake_failed":
                self.exceptions.append(event["exception"])
            case "job_failed" if event["text"] and not self.is_verbose:
                self._say(event["text"].splitlines()[0])  # an executor's reason, such as a time limit
            case "error":
                self.has_shown_error, self.input_was_bad = True, event.get("is_bad_input", False)
                self._say(event["text"], "error")
            case "message":
                self._say(event["text"])

    def count_runs(self) -> None:
        """Show how many runs are done, if it is time to."""
        if time.monotonic() < self._next_count:
            return
        done, time_left = self._progress.count()
        if self._has_bar and self.is_terminal:
            self._show_runs(done, time_left)
        elif self._runs_shown < done < self._progress.runs:
            self._say(f"{done:,} of {self._progress.runs:,} runs done{time_left}")
            self._runs_shown, self._interval = done, self._fixed_interval or min(1.5 * self._interval, _LONGEST_SECONDS)
        self._next_count = time.monotonic() + self._interval

    def conclude(self) -> None:
        """Say what Snakemake would run, after a dry run, or that it had nothing to do."""
        if not self._has_heard_logger:
            raise FishsimError("Snakemake did not report what it ran. Add --verbose to see its own log.")
        if not self._has_work and not self.possibly_stale:
            self._say(f"everything is up to date: open {self.plan['page']}")
        elif self._has_work and self._is_dry_run:
            simulated = (job["wildcards"] for job in self._jobs if job["rule"] == "simulate")
            shards = [self._shards[f"{Path(each['folder']).name}/{each['shard']}"] for each in simulated]
            self._say(outlook(shards, len(self._jobs), self.plan["waiting"]))
        for name in self.plan["studies"] if self._is_dry_run else ():
            rules = {job["rule"] for job in self._jobs if job["wildcards"].get("study") == name}
            made = " and ".join(product for rule, product in _PRODUCTS.items() if rule in rules)
            state = "may be stale" if name in self.possibly_stale else "up to date"
            click.echo(f"{name}: {f'{made} would be made' if made else state}")

    def _start(self, jobs: int) -> None:
        self._say(outlook([shard for shard in self._shards.values() if shard.is_due], jobs, self.plan["waiting"]))
        self._next_count = time.monotonic() + self._interval
        if not self.is_verbose:
            self._bar.add_task("runs")
            self._bar.add_task("jobs", total=jobs)
            self._show_runs(0, "")
            self._bar.start()
            self._has_bar = True

    def _show_runs(self, done: int, time_left: str) -> None:
        task, runs = self._bar.task_ids[0], self._progress.runs
        self._bar.update(task, completed=done, total=runs, visible=bool(runs), description=f"runs{time_left}")

    @cached_property
    def _bar(self) -> "Progress":
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        columns = ("Running", BarColumn(), MofNCompleteColumn(), "{task.description}", TimeElapsedColumn())
        return Progress(*columns, console=Console(stderr=True, highlight=False, markup=False, soft_wrap=True))

    def _say(self, text: str, event: str = "message") -> None:
        if self._has_bar:
            self._bar.console.print(as_line(text, event))
        else:
            click.echo(as_line(text, event), err=True)
