"""The record of what produced a result: the seed, the overrides, the commits and the libraries' versions."""

import platform
import subprocess
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fishsim.store.format import FORMAT_VERSION
from fishsim.utils.locations import PACKAGE
from fishsim.version import __version__

_LIBRARIES = ("numpy", "scipy", "numba", "pandas", "SALib", "hydra-core", "snakemake", "seaborn")


def provenance(project: Path, **facts: Any) -> dict[str, Any]:
    """Return a result's provenance. `commit` is fishsim's, in a checkout, and `project_commit` the user's own."""
    checkout = PACKAGE.parents[1]
    commit = _commit(checkout) if (checkout / ".git").exists() else None
    return {
        "format_version": FORMAT_VERSION,
        **facts,
        "fishsim": __version__,
        "commit": commit,
        "project_commit": commit if project.resolve() == checkout else _commit(project),
        "versions": {"python": platform.python_version()} | _versions(),
    }


@cache
def _versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES}


def _commit(folder: Path) -> str | None:
    command = ["git", "--no-optional-locks", "status", "--porcelain=v2", "--branch", "--untracked-files=no"]
    try:
        lines = subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=20).stdout.splitlines()
    except (OSError, subprocess.SubprocessError):
        return None
    commit = lines[0].split()[-1].decode()
    if commit == "(initial)":
        return None
    return commit if all(line.startswith(b"#") for line in lines) else f"{commit}-modified"
