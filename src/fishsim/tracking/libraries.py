"""Tells the files of Python, its packages and the system from a user's own code and data."""

import os
import re
import site
import sys
import sysconfig
from pathlib import Path

from fishsim.utils.locations import PACKAGE, RECEIPTS

_PACKAGE_FOLDERS = (*site.getsitepackages(), site.getusersitepackages())
_LIBRARIES = tuple(
    f"{folder}{os.sep}"
    for given in (str(PACKAGE), *map(sysconfig.get_path, ("stdlib", "platstdlib")), *_PACKAGE_FOLDERS)
    for folder in (given, Path(given).resolve())
)
# Other environments, the records of tools and of fishsim itself, and numba's cache.
_TOOLS = re.compile(
    rf"/((site|dist)-packages|[^/]+\.(dist|egg)-info|\.snakemake|\.git|{re.escape(RECEIPTS)})(/|$)"
    r"|/figures/figures\.json$|\.py\d+\w*(\.\d+)?\.nb[ic]$|/compile\.lock$"
)
_SYSTEM = (
    *("/proc/", "/sys/", "/dev/", "/etc/", "/usr/", "/lib/", "/run/", "/System/", "/Library/"),
    *(f"{sys.prefix}/", f"{sys.base_prefix}/", os.path.expanduser("~/."), os.path.expanduser("~/Library/Caches/")),  # noqa: PTH111
)


def is_installed(path: str) -> bool:
    """Return whether an absolute path is part of fishsim, of Python or of a package in this environment."""
    return path.startswith(_LIBRARIES)


def is_library(path: str, project: Path) -> bool:
    """Return whether a path belongs to a library or a tool. The names of the folders around the project don't count."""
    return is_installed(path) or bool(_TOOLS.search(path.removeprefix(str(project))))


def is_system(path: str, project: Path) -> bool:
    """Return whether a path outside the project is in the system's folders, or hidden in the home folder."""
    return f"{path}{os.sep}".startswith(_SYSTEM) and not Path(path).is_relative_to(project)
