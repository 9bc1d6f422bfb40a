"""Gives the executor the Slurm plugin's settings, under the names that the Slurm plugin documents."""

import io
import sys
from contextlib import redirect_stderr
from dataclasses import asdict, dataclass

from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry
from snakemake_interface_executor_plugins.settings import ExecutorSettingsBase


@dataclass
class ExecutorSettings(ExecutorSettingsBase):  # type: ignore[misc]
    """Holds every `--slurm-...` setting of the command line and its profiles.

    Snakemake hands a plugin only the settings that begin with its own name. Inherited fields would therefore become
    `--fishsim-slurm-no-account` and the like, while `--slurm-no-account` was accepted and ignored.
    """

    def __post_init__(self) -> None:
        from snakemake.cli import parse_args  # Snakemake is still loading when it imports this module

        slurm = ExecutorPluginRegistry().get_plugin("slurm")
        with redirect_stderr(io.StringIO()):  # it has named the profiles once already
            _, arguments = parse_args(sys.argv[1:])
        for name, value in asdict(slurm.get_settings(arguments)).items():
            setattr(self, name, value)
