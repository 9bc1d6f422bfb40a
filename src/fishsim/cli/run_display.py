"""Shows the events of a run: the workflow's own messages, and Snakemake's progress from the logger plugin."""

import sys
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import click

from fishsim.errors import FishsimError
from fishsim.pipeline.messages import as_line
from fishsim.pipeline.outlook import ShardCost, outlook

if TYPE_CHECKING:
    from rich.progress import Progress

# What each rule makes, in the words of a dry run.
_PRODUCTS = {"aggregate": "tables", "assess": "tables", "plot": "figures"}
_STEPS = ("simulate", *_PRODUCTS, "report")


class RunDisplay:
    """With `is_verbose`, Snakemake's own log is on the terminal, and takes the place of the progress bar."""

    def __init__(self, is_dry_run: bool, is_verbose: bool, touches: bool) -> None:
        self._is_dry_run, self.is_verbose, self._touches = is_dry_run, is_verbose, touches
        self.is_terminal = sys.stderr.isatty()
        self.plan: dict[str, Any] = {}
        # The studies that were current when the jobs had ended, and those whose data may have changed.
        self.current: list[str] | None = None
        self.possibly_stale: list[str] = []
        self.exceptions: list[str] = []
        self.has_events = self.has_shown_error = self.input_was_bad = False
        self._jobs: list[dict[str, Any]] = []
        self._has_heard_logger = self._has_work = self._has_bar = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._has_bar:
            self._bar.stop()

    def show(self, event: dict[str, Any]) -> None:
        self.has_events = True
        match event["event"]:
            case "plan":
                self.plan = event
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
                runs, jobs = self._bar.tasks
                self._bar.update(jobs.id, completed=min(event["done"], event["total"] - 1), total=event["total"] - 1)
                if event["done"] >= event["total"] - 2:
                    self._bar.update(runs.id, completed=runs.total, description="runs")
            case "runs" if self._has_bar and self.is_terminal:
                self._bar.update(self._bar.task_ids[0], completed=event["done"], description=f"runs{event['left']}")
            case "snakemake_logged":
                self._has_heard_logger = True
            case "snakemake_failed":
                self.exceptions.append(event["exception"])
            case "job_failed" if event["text"] and not self.is_verbose:
                self._say(event["text"].splitlines()[0])  # an executor's reason, such as a time limit
            case "error":
                self.has_shown_error, self.input_was_bad = True, event.get("is_bad_input", False)
                self._say(event["text"], "error")
            case "message" | "runs":
                self._say(event["text"])

    def conclude(self) -> None:
        """Say what Snakemake would run, after a dry run, or that it had nothing to do."""
        if not self._has_heard_logger:
            raise FishsimError("Snakemake did not report what it ran. Add --verbose to see its own log.")
        if not self._has_work and not self.possibly_stale:
            self._say(f"everything is up to date: open {self.plan['page']}")
        elif self._has_work and self._is_dry_run:
            simulated = (job["wildcards"] for job in self._jobs if job["rule"] == "simulate")
            shards = [self.plan["shards"][f"{Path(each['folder']).name}/{each['shard']}"] for each in simulated]
            self._say(outlook([ShardCost(*cost) for cost, _ in shards], len(self._jobs), self.plan["waiting"]))
        for name in self.plan["studies"] if self._is_dry_run else ():
            rules = {job["rule"] for job in self._jobs if job["wildcards"].get("study") == name}
            made = " and ".join(product for rule, product in _PRODUCTS.items() if rule in rules)
            state = "may be stale" if name in self.possibly_stale else "up to date"
            click.echo(f"{name}: {f'{made} would be made' if made else state}")

    def _start(self, jobs: int) -> None:
        shards = [ShardCost(*cost) for cost, is_due in self.plan["shards"].values() if is_due]
        self._say(outlook(shards, jobs, self.plan["waiting"]))
        if not self.is_verbose:
            runs = sum(shard.runs for shard in shards)
            self._bar.add_task("runs", total=runs, visible=bool(runs))
            self._bar.add_task("jobs", total=jobs)
            self._bar.start()
            self._has_bar = True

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
