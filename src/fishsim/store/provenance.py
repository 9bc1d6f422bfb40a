"""What produced a result."""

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
    """`commit` is fishsim's own, where it runs from a checkout; `project_commit` is that of the user's folder."""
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
    return None if commit == "(initial)" else commit + "-modified" * any(not line.startswith(b"#") for line in lines)
