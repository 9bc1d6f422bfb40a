"""Follows submitted jobs. The Slurm plugin waits for ever for one that is forgotten, or "CANCELLED by" someone."""

import os
import re
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path

from snakemake_executor_plugin_slurm import Executor as SlurmExecutor
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo

from snakemake_executor_plugin_fishsim_slurm.job_states import ask_squeue, final_states, verdict

# Well within the five minutes for which Slurm remembers a finished job by default.
_LONGEST_SECONDS_BETWEEN_CHECKS = 30


class Executor(SlurmExecutor):  # type: ignore[misc]
    async def check_active_jobs(self, active_jobs: list[SubmittedJobInfo]) -> AsyncIterator[SubmittedJobInfo]:
        """Report the jobs that have ended, and yield the others."""
        interval = self.workflow.executor_settings.init_seconds_before_status_checks
        self.next_seconds_between_status_checks = min(interval, _LONGEST_SECONDS_BETWEEN_CHECKS)
        by_clusters = defaultdict(list)
        for job in active_jobs:
            by_clusters[_clusters_of(job)].append(job)
        for clusters, jobs in by_clusters.items():
            async with self.status_rate_limiter:
                states = self._states([job.external_jobid for job in jobs], clusters)
            for job in jobs:
                state = states[job.external_jobid]
                if verdict(state) == "success":
                    self._tidy_log(job)
                    self.report_job_success(job)
                elif verdict(state) == "failed":
                    message = f"SLURM-job '{job.external_jobid}' failed, SLURM status is: '{state}'. "
                    self.report_job_error(job, msg=message, aux_logs=[str(job.aux["slurm_logfile"])])
                else:
                    yield job

    def _states(self, ids: list[str], clusters: str) -> dict[str, str | None]:
        # The Slurm plugin names each job after the run.
        answer = ask_squeue(f"--name={self.run_uuid}", clusters)
        states = {job: answer.state_of(job) for job in ids}
        if answer.error:
            self.logger.warning(f"fishsim: squeue failed, and will be asked again: {answer.error}")
        elif forgotten := [job for job in ids if not states[job]]:
            states.update(final_states(forgotten, clusters))
        return states

    def _tidy_log(self, job: SubmittedJobInfo) -> None:
        """Keep the log of a job without its outputs, since Snakemake may yet fail it."""
        if not self.workflow.executor_settings.keep_successful_logs and all(Path(f).exists() for f in job.job.output):
            with suppress(OSError):
                job.aux["slurm_logfile"].unlink()


def _clusters_of(job: SubmittedJobInfo) -> str:
    """Return where the job was sent, or nothing for the usual cluster. The Slurm plugin drops sbatch's word on that."""
    resources = job.job.resources
    if option := re.search(
        r"(?<![\w-])(?:-M\s*|--clusters?[=\s]+)['\"]?([\w.,-]+)", resources.get("slurm_extra") or ""
    ):
        return option[1]
    named = resources.get("cluster") or resources.get("clusters") or resources.get("slurm_cluster")
    return str(named or os.environ.get("SBATCH_CLUSTERS", ""))
