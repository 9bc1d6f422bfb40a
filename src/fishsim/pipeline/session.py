"""Joins a schedule to one Snakemake workflow. All that leans on Snakemake's own objects is here.

Snakemake reads a Snakefile before it knows the targets, and gives a module no hooks. So a session steps in where the
graph of jobs is built, which every command does, from the shell, from Python and in a module alike.
"""

import atexit
import gc
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fishsim.config.overrides import overrides_from_snakemake
from fishsim.config.project import Project
from fishsim.errors import FishsimError, InputError
from fishsim.experiments.sharding import Shard
from fishsim.garbage import collect_garbage_rarely
from fishsim.pipeline import hooks
from fishsim.pipeline.jobs import ERROR_PREFIX, say
from fishsim.pipeline.schedule import Schedule, Work
from fishsim.pipeline.settings import CLUSTER_JOB_MINUTES, JOB_MINUTES, job_seconds
from fishsim.pipeline.targets import named_target
from fishsim.pipeline.warming import WarmProcess
from fishsim.store.format import FIGURE_LIST, PAGE, PROVENANCE
from fishsim.store.receipts import FIGURES, REPORT, TABLES, withdraw_step

# The file that stands for each step among its outputs.
ANCHORS = {TABLES: PROVENANCE, FIGURES: FIGURE_LIST, REPORT: PAGE}


@contextmanager
def without_traceback() -> Iterator[None]:
    """Snakemake would wrap any other exception in a traceback of its own."""
    try:
        yield
    except FishsimError as error:
        say(str(error), ERROR_PREFIX)
        raise SystemExit(1) from error


def _cancel_reevaluations() -> None:
    """Snakemake's scheduler leaves a timer after each job, and Python would wait a second for the last one."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and "JobScheduler" in getattr(thread.function, "__qualname__", ""):
            thread.cancel()


class Session:
    def __init__(self, workflow: Any, home: str, config: Mapping[str, Any]) -> None:
        collect_garbage_rarely()
        atexit.register(gc.freeze)  # so that exiting need not go through every object
        self._warm = WarmProcess()
        with without_traceback():
            project, overrides = Project(Path.cwd(), Path(home)), overrides_from_snakemake(config)
            on_planning = None if workflow.output_settings.dryrun else self._warm.start
            self.schedule = Schedule(project, overrides, on_planning=on_planning)
            if str(workflow.modifier.modify_path("results")) != "results":
                raise InputError("a module's `prefix` cannot move fishsim's results. Set output_dir in its config.")
        self.has_selected = False
        self.asked_for: set[str] = set()
        self.forced: set[str] = set()
        self.forces_any = False
        # A module's user may rename its rules, or leave some out.
        self._workflow, self._final_name = workflow, workflow.modifier.avail_rulename
        self._to_stop: list[Callable[[], None]] = []
        build_graph = workflow._build_dag

        def plan_and_build() -> None:
            with without_traceback():
                self._before_graph()
                build_graph()
                self._after_graph()
            if not (self.runs_jobs and any(workflow.dag.needrun_jobs())):
                self._warm.abandon()

        workflow._build_dag = plan_and_build

    @property
    def runs_jobs(self) -> bool:
        workflow = self._workflow
        return workflow.executor_plugin is not None and not workflow.dryrun and not workflow.touch

    @property
    def is_about_files(self) -> bool:
        """Whether the command acts on the results' files, as --summary, --delete-all-output and --touch do."""
        return self._workflow.executor_plugin is None or self.touches

    @property
    def touches(self) -> bool:
        return bool(self._workflow.touch)

    def force(self, file: Path) -> None:
        """Have Snakemake run the job that makes this file, which no time stamp could tell it to."""
        self._workflow.dag.forcefiles.add(str(file))

    def has_other_maker(self, file: Path) -> bool:
        return len(self._workflow.dag.output_index.match_producers(str(file))) > 1

    def _before_graph(self) -> None:
        workflow, dag, schedule = self._workflow, self._workflow.dag, self.schedule
        minutes = workflow.resource_settings.resources.get(JOB_MINUTES)
        usual = CLUSTER_JOB_MINUTES if self.runs_jobs and workflow.non_local_exec else None
        schedule.plans.job_seconds = job_seconds(usual if minutes is None else getattr(minutes, "value", minutes))
        schedule.may_try, schedule.plans_afresh = self.runs_jobs, workflow.dag_settings.forceall
        for target in sorted(dag.targetfiles):
            if not dag.output_index.match_producers(target):
                self._redirect(target)
        if not self.is_about_files:
            self._add_studies_of_files()
        self.asked_for, self.forced = set(dag.targetfiles), set(dag.forcefiles)
        self.forces_any = bool(dag.forcefiles or dag.forcerules)

    def _redirect(self, target: str) -> None:
        """Take another spelling of a result's path for that result, and a study's folder for the study."""
        dag, output = self._workflow.dag, self.schedule.output
        path, catalogue = Path(target).resolve(), self.schedule.overview.catalogue
        if path.is_relative_to(output.resolve()):
            within = path.relative_to(output.resolve())
            if (rule := self._final_name(within.name or "all")) and str(within) in (".", *catalogue):
                dag.targetfiles.remove(target)
                dag.targetrules.add(self._workflow.get_rule(rule))
            else:
                for files in (files for files in (dag.targetfiles, dag.forcefiles) if target in files):
                    files.remove(target)
                    files.add(str(output / within))
        elif "=" in target or (len(Path(target).parts) == 1 and not path.suffix and not path.exists()):
            named_target(self.schedule.overview, output, target, [rule.name for rule in self._workflow.rules])

    def _add_studies_of_files(self) -> None:
        """Whoever asks for one of a study's results gets the rest too, so that its folder and page agree with it."""
        dag, schedule = self._workflow.dag, self.schedule
        for path in (path for path in map(Path, dag.targetfiles) if path.is_relative_to(schedule.output)):
            name, *within = path.relative_to(schedule.output).parts
            if name in schedule.overview.catalogue and (rule := self._final_name(name)):
                file, study = "/".join(within), schedule.study(name)
                if file in ANCHORS.values() or any(study.may_write(step, file) for step in (TABLES, FIGURES)):
                    dag.targetrules.add(self._workflow.get_rule(rule))

    def _after_graph(self) -> None:
        workflow, schedule = self._workflow, self.schedule
        if not schedule.studies and not self.has_selected:
            return
        work, has_report = self._work(), any(self._step_of(job) == ("", REPORT) for job in workflow.dag.jobs)
        for job in workflow.dag.needrun_jobs():
            # Snakemake would warn that the file has appeared, as it does for a job that makes a file itself.
            if job.is_norun and (reason := workflow.dag.reason(job)).updated_input_run:
                reason.missing_output.clear()
        if workflow.executor_plugin is None:
            return
        for line in schedule.outlook(work):
            say(line)
        if workflow.dryrun or not work.jobs:
            return
        takes_pages_down = ("", REPORT) in work.steps or not has_report
        if workflow.execution_settings.no_hooks:
            hooks.start_run(schedule, work) if self.runs_jobs else hooks.adopt(schedule, work)
            return
        self._add_hook("_onstart", lambda: self._start(work, takes_pages_down))
        self._add_hook("_onsuccess", lambda: self._finish(work, succeeded=True))
        self._add_hook("_onerror", lambda: self._finish(work, succeeded=False))

    def _work(self) -> Work:
        jobs = list(self._workflow.dag.needrun_jobs())
        outputs = {str(file) for job in jobs for file in job.output}
        studies = self.schedule.studies.values()
        shards: list[tuple[Any, Shard]] = [
            (study, shard) for study in studies for shard in study.shards if str(study.shard_file(shard)) in outputs
        ]
        return Work({step for job in jobs if (step := self._step_of(job))}, shards)

    def _step_of(self, job: Any) -> tuple[str, str] | None:
        name = job.wildcards.get("study", "")
        steps = (step for step, file in ANCHORS.items() if str(self.schedule.output / name / file) in job.output)
        return next(((name, step) for step in steps if (step == REPORT) != bool(name)), None)

    def _add_hook(self, name: str, ours: Callable[[], None]) -> None:
        theirs = getattr(self._workflow, name)

        def both(log: object) -> None:
            with without_traceback():
                ours()
            theirs(log)

        setattr(self._workflow, name, both)

    def _start(self, work: Work, takes_pages_down: bool) -> None:
        if not self.runs_jobs:
            return
        from fishsim.pipeline.progress import ProgressReports

        self._warm.expect(hooks.imports_of(self.schedule, work, self._workflow.local_exec))
        if takes_pages_down:
            withdraw_step(self.schedule.output, REPORT)
        hooks.start_run(self.schedule, work)
        self._to_stop = [self._warm.stop, ProgressReports(work).stop, _cancel_reevaluations]

    def _finish(self, work: Work, succeeded: bool) -> None:
        for stop in self._to_stop:
            stop()
        if self.touches:
            hooks.adopt(self.schedule, work)
        if not succeeded:
            hooks.show_failures(self.schedule, from_elsewhere=self._workflow.non_local_exec)
        hooks.finish_run(self.schedule, work, succeeded)
