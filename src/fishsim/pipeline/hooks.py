"""What happens just before the jobs start, and after they end."""

import re
from contextlib import suppress
from pathlib import Path

from fishsim.files import PARTIAL_SUFFIX, write_whole
from fishsim.pipeline.jobs import ERROR_PREFIX, say
from fishsim.pipeline.plans.costs import TRIAL, keep_sizing
from fishsim.pipeline.schedule import Schedule, Work
from fishsim.pipeline.steps.reporting import current_studies, report_digest, write_report
from fishsim.pipeline.steps.specs import JOURNAL_SUFFIX, LOGS, SHARDS, SPECS
from fishsim.pipeline.study_state import StudyState
from fishsim.store.format import PAGE
from fishsim.store.receipts import FIGURES, RECEIPTS, REPORT, TABLES, adopt_step, is_current, outdate_step
from fishsim.store.shard_records import record_path, recorded_shards

_PARTS = (".", SHARDS, SPECS, LOGS, "figures", RECEIPTS)
_OWN_LOG = re.compile(r"(aggregate|assess|plot|report|[0-9a-f]{16}-\d+-\d+)\.log")
_FAILURES_SHOWN = 5
_LINES_OF_A_CAUSE = 8


def start_run(schedule: Schedule, work: Work) -> None:
    """Freeze the jobs' specs, and take down what would otherwise pass for current if the run were cut short."""
    for folder in _folders(schedule):
        partial = [file for part in _PARTS for file in (folder / part).glob(f".*{PARTIAL_SUFFIX}")]
        for file in [*partial, *_logs(folder), *(folder / SPECS).glob("*")]:
            file.unlink(missing_ok=True)
    for name, step in work.steps:
        outdate_step(schedule.output / name, step)
    # A shard that is made again was stale or is forced. Those that are not wanted now would then be too old as well.
    for study in {study for study, shard in work.shards if study.shard_file(shard).exists()}:
        _remove_unwanted_shards(study)
    for study, shard in work.shards:
        study.shard_file(shard).unlink(missing_ok=True)
    write_whole(schedule.output / SPECS / f"{REPORT}.json", schedule.report_spec.to_json())
    simulated = {study for study, _ in work.shards}
    for name, study in schedule.studies.items():
        if study in simulated or {(name, TABLES), (name, FIGURES)} & work.steps:
            for key, spec in schedule.plans.specs(name).items():
                write_whole(study.folder / SPECS / f"{key}.json", spec)
        if study in simulated and study.frozen.runs:
            keep_sizing(study.folder, study.frozen.runs)


def imports_of(schedule: Schedule, work: Work, simulates_here: bool) -> dict[str, list[str]]:
    """What each step that is to run on this machine imports, by its module."""
    later = {FIGURES: "plotting", REPORT: "reporting"}
    imports: dict[str, list[str]] = {later.get(step) or schedule.kind_of(name).module: [] for name, step in work.steps}
    if work.shards and simulates_here:
        models = (name for study, _ in work.shards if study.frozen.runs for name in study.frozen.runs.imports)
        imports["simulating"] = list(dict.fromkeys(models))
    return {module: [*libraries, f"fishsim.pipeline.steps.{module}"] for module, libraries in imports.items()}


def adopt(schedule: Schedule, work: Work) -> None:
    """For `snakemake --touch`: the files on disk count as the wanted ones, where none of those is missing."""
    for name, step in sorted(work.steps - {("", REPORT)}):
        study = schedule.studies[name]
        if all((study.folder / file).exists() for file in study.frozen.steps[step].files):
            adopt_step(study.folder, step, study.digests[step])


def finish_run(schedule: Schedule, work: Work, succeeded: bool) -> None:
    spec, output = schedule.report_spec, schedule.output
    # The report's own job is left out where a file was the target, or another job failed.
    if not is_current(output, REPORT, report_digest(spec, current_studies(spec, output), output)):
        write_report(spec, output)
    for folder in _folders(schedule):
        # Snakemake leaves an empty log for each job that went well.
        empty_logs = [log for log in _logs(folder) if not log.stat().st_size]
        for file in [*empty_logs, *((folder / SPECS).glob("*") if succeeded else ())]:
            file.unlink()
        for part in (SPECS, LOGS):
            with suppress(OSError):
                (folder / part).rmdir()
    if not succeeded:
        say(f"the run did not finish. What is finished and current is in {output / PAGE}")
        return
    for study in {study for study, _ in work.shards} | {
        schedule.studies[name] for name, s in work.steps if s == TABLES
    }:
        if all(study.shard_file(shard).exists() for shard in study.shards):
            _remove_unwanted_shards(study)
    say(f"done: open {schedule.page}" if schedule.selected else "done")


def show_failures(schedule: Schedule, from_elsewhere: bool) -> None:
    """The causes that no job has told: those of a crash, and `from_elsewhere` those of the jobs on a cluster."""
    causes: dict[str, str] = {}
    for log in (log for folder in _folders(schedule) for log in sorted(_logs(folder))):
        text = log.read_text(errors="replace")
        if text.startswith("Fatal Python error"):
            lines = [line for line in text.splitlines() if line.strip()]
            causes[f"{log.parents[1].name}: a job crashed. " + "\n".join(lines[:4])] = str(log)
        elif text and from_elsewhere and log.name[0] in "0123456789abcdef" and "-" in log.name:
            causes["\n".join(text.partition("\n\n")[0].splitlines()[:_LINES_OF_A_CAUSE])] = str(log)
    for cause, log_name in list(causes.items())[:_FAILURES_SHOWN]:
        say(f"{cause}\nThe log is {log_name}", ERROR_PREFIX)


def _remove_unwanted_shards(study: StudyState) -> None:
    for shard in set(study.shards_on_disk()) - set(study.shards):
        study.shard_file(shard).unlink()
    for journal in (study.folder / SHARDS).glob(f"*{JOURNAL_SUFFIX}"):
        journal.unlink()
    for name in set(recorded_shards(study.folder)) - {TRIAL, *(shard.name for shard in study.shards)}:
        record_path(study.folder, name).unlink()


def _folders(schedule: Schedule) -> list[Path]:
    return [schedule.output, *(study.folder for study in schedule.studies.values())]


def _logs(folder: Path) -> list[Path]:
    return [log for log in (folder / LOGS).glob("*.log") if _OWN_LOG.fullmatch(log.name)]
