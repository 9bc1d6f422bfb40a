"""The workflow's `onstart`, `onsuccess` and `onerror`. No result depends on them, as a module's hooks need not run."""

import re
from contextlib import suppress
from pathlib import Path

from fishsim.pipeline.inputs import ANCHORS, Inputs
from fishsim.steps.messages import emit, say, without_traceback
from fishsim.steps.report import current_studies, report_digest, write_report
from fishsim.store.format import FIGURE_LIST, LOGS, PAGE, SHARDS
from fishsim.store.leftovers import remove_other_shards
from fishsim.store.receipts import FIGURES, REPORT, TABLES, is_current, outdate_step, withdraw_step
from fishsim.utils.files import PARTIAL_SUFFIX
from fishsim.utils.locations import RECEIPTS

_OWN_LOG = re.compile(r"(aggregate|assess|plot|report|[0-9a-f]{16}-\d+-\d+)\.log")
_FAILURES_SHOWN = 5
_LINES_OF_A_CAUSE = 8


class Hooks:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._stamps: dict[Path, int | None] = {}

    @without_traceback()
    def start(self) -> None:
        """Remove what is out of date, so that an interrupted run cannot leave it looking valid."""
        inputs, schedule = self._inputs, self._inputs.schedule
        self._stamps = {file: _stamp(file) for file in (schedule.output / n / ANCHORS[s] for n, s in inputs.reached)}
        if not (inputs.reached and schedule.runs_jobs):
            return
        inputs.server.start()
        if inputs.command().executor == "slurm":
            say(
                "notice: the executor `slurm` waits for ever for a job that Slurm has forgotten. "
                "Write `executor: fishsim-slurm` in your profile, which takes the same settings."
            )
        for folder in self._folders():
            parts = (folder / part for part in (".", SHARDS, "figures", RECEIPTS))
            for file in [*_logs(folder), *(file for part in parts for file in part.glob(f".*{PARTIAL_SUFFIX}"))]:
                file.unlink(missing_ok=True)
        if any(step in schedule.studies[name].due for name, step in inputs.reached):
            withdraw_step(schedule.output, REPORT)
        studies = [study for name, study in schedule.studies.items() if (name, TABLES) in inputs.reached]
        for study in studies:
            if study.is_forced:
                outdate_step(study.folder, TABLES)
            # If an existing shard must be rerun, delete the unused ones too: they came from the same old inputs.
            if any(study.shard_file(shard).exists() for shard in study.shards_to_run):
                remove_other_shards(study.folder, {shard.name for shard in {*study.shards} - study.shards_to_run})

    @without_traceback()
    def finish(self, succeeded: bool) -> None:
        """Bring the pages in line with the results, also where a file was the target or a job failed."""
        inputs, schedule = self._inputs, self._inputs.schedule
        inputs.server.stop()
        if not inputs.reached and not schedule.selected:
            return
        if inputs.command().touches:
            self._adopt_touched()
        elif succeeded:
            self._draw_for_file_targets()
        else:
            self._show_failures()
        spec, output = schedule.report_spec, schedule.output
        emit("current", studies=(current := current_studies(spec, output)))
        if not is_current(output, REPORT, report_digest(spec, current, output)):
            withdraw_step(output, REPORT)
            write_report(spec, output)
        for folder in self._folders():
            # Snakemake leaves an empty log for each job that went well.
            for log in [log for log in _logs(folder) if not log.stat().st_size]:
                log.unlink()
            with suppress(OSError):
                (folder / LOGS).rmdir()
        if succeeded:
            inputs.specs.remove_others()
            say(f"done: open {schedule.page}" if schedule.selected else "done", "done")
        else:
            say(f"the run did not finish. What is finished and current is in {output / PAGE}")

    def _adopt_touched(self) -> None:
        """Have the receipts agree with `snakemake --touch`, for each step that has all of its files."""
        for name, step in sorted(self._inputs.reached):
            study = self._inputs.schedule.studies[name]
            anchor = study.folder / ANCHORS[step]
            is_whole = all((study.folder / file).exists() for file in study.frozen.steps[step].files)
            if is_whole and _stamp(anchor) != self._stamps.get(anchor):
                self._inputs.schedule.accept(study, step)

    def _draw_for_file_targets(self) -> None:
        """Where only a table was asked for, draw its study's figures too, without which it would have no page."""
        inputs = self._inputs
        for name in sorted(name for name, _ in inputs.reached if (name, FIGURES) not in inputs.reached):
            study = inputs.schedule.studies[name]
            has_tables, has_figures = (
                is_current(study.folder, step, study.digests[step]) for step in (TABLES, FIGURES)
            )
            if has_tables and not has_figures:
                from fishsim.steps import plot

                plot.run(Path(inputs.step_spec(name, FIGURES).path), study.folder)
                (study.folder / FIGURE_LIST).touch()

    def _show_failures(self) -> None:
        """Print the errors of crashed jobs and of cluster jobs, from their logs."""
        causes: dict[str, Path] = {}
        for log in (log for folder in self._folders() for log in sorted(_logs(folder))):
            text = log.read_text(errors="replace")
            if text.startswith("Fatal Python error"):
                lines = [line for line in text.splitlines() if line.strip()]
                causes[f"{log.parents[1].name}: a job crashed. " + "\n".join(lines[:4])] = log
            elif text and self._inputs.command().uses_cluster and "-" in log.name:
                causes["\n".join(text.partition("\n\n")[0].splitlines()[:_LINES_OF_A_CAUSE])] = log
        for cause, log in list(causes.items())[:_FAILURES_SHOWN]:
            say(f"{cause}\nThe log is {log}", "error")

    def _folders(self) -> list[Path]:
        schedule = self._inputs.schedule
        return [schedule.output, *(study.folder for study in schedule.studies.values())]


def _logs(folder: Path) -> list[Path]:
    return [log for log in (folder / LOGS).glob("*.log") if _OWN_LOG.fullmatch(log.name)]


def _stamp(file: Path) -> int | None:
    return file.stat().st_mtime_ns if file.exists() else None
