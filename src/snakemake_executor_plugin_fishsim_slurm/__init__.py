"""The executor `fishsim-slurm`, which submits jobs through Snakemake's Slurm plugin and follows them by itself.

Snakemake finds this package by its name, and imports it at the start of every command.
"""

from importlib.util import find_spec

from snakemake_interface_executor_plugins.settings import CommonSettings

from snakemake_executor_plugin_fishsim_slurm.settings import ExecutorSettings

if find_spec("snakemake_executor_plugin_slurm"):
    from snakemake_executor_plugin_slurm import common_settings

    from snakemake_executor_plugin_fishsim_slurm.executor import Executor
else:
    # Snakemake does not start if a plugin lacks these. Whoever chooses this one is told what to install.
    from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor

    Executor = RemoteExecutor  # type: ignore[misc]
    common_settings = CommonSettings(non_local_exec=True, implies_no_shared_fs=False, job_deploy_sources=False)

__all__ = ["Executor", "ExecutorSettings", "common_settings"]
