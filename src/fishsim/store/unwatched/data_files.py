"""Finds a project's data files: all that is not results, settings, code, notes, pictures or logs."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fishsim.utils.locations import RECEIPTS

_TOP_FOLDERS = ("config", "profiles", "workflow", "docs", "doc", "notebooks", "benchmarks", "tests", "log", "logs")
_FOLDERS = re.compile(r"\..*|__pycache__|node_modules|renv|(site|dist)-packages|.*\.egg-info|notes", re.IGNORECASE)
_ENDINGS = (
    "md|markdown|rst|org|tex|bib|aux|bbl|blg|toc|typ|pdf|docx?|odt|rtf|pptx?|odp|html?|css|cff",  # documents
    "ipynb|rmd|qmd|py|pyc|pyi|smk|nbi|nbc|rproj",  # notebooks, and code that is watched by other means
    "png|jpe?g|gif|svg|eps|webp|bmp|mp4",  # pictures, but for TIFF, which is how rasters are kept
    r"log(\.\d+)?|rout|lock|lck|pid|tmp|bak|swp|(db|sqlite3?)-(journal|shm)",
)
_NAMES = (
    r"(readme|licen[cs]e|copying|changelog|todo|requirements)([-_].*)?(\.txt)?|(.*[-_ ])?notes?([-_ ].*)?\.txt",
    r"notes?|log\.txt|snakefile|makefile|dockerfile|pyproject\.toml|environment\.ya?ml|(slurm-.*|nohup)\.(out|err)|thumbs\.db",
    r"\..*|~\$.*|.*~",  # hidden files, and what editors leave behind
)
_NO_DATA = re.compile("|".join([rf".*\.({'|'.join(_ENDINGS)})", *_NAMES]), re.IGNORECASE)
_ENVIRONMENT_MARKS = {"pyvenv.cfg", "conda-meta"}
_ENVIRONMENT_PARTS = {*_ENVIRONMENT_MARKS, "bin", "etc", "include", "lib", "lib64", "share"}


def data_files(project: Path, output_dir: Path) -> Iterator[tuple[str, os.stat_result]]:
    """Yield each data file's path from the project's folder, and its status. Links to folders are followed."""
    visited = {(project / output_dir).resolve()} - {project.resolve()}
    waiting = [""]
    while waiting:
        prefix = waiting.pop()
        if (folder := (project / prefix).resolve()) in visited:
            continue
        visited.add(folder)
        for entry in _entries(folder, is_project=not prefix):
            with suppress(OSError):  # a broken link, or a file that has just gone
                if entry.is_dir():
                    waiting += [] if _FOLDERS.fullmatch(entry.name) else [f"{prefix}{entry.name}/"]
                elif entry.is_file() and not _NO_DATA.fullmatch(entry.name) and not _is_empty_journal(entry):
                    yield prefix + entry.name, entry.stat()


def _is_empty_journal(entry: os.DirEntry[str]) -> bool:
    """Return whether this is the write-ahead log that SQLite leaves beside a database that was only read."""
    return entry.name.endswith("-wal") and not entry.stat().st_size


def _entries(folder: Path, is_project: bool) -> list[os.DirEntry[str]]:
    """Return what a folder holds, or nothing for one of results or for a virtual environment."""
    try:
        with os.scandir(folder) as listing:
            entries = {entry.name: entry for entry in listing}
    except OSError:
        return []
    is_environment = not _ENVIRONMENT_MARKS.isdisjoint(entries)
    if not is_project:
        return [] if is_environment or RECEIPTS in entries else [entries[name] for name in sorted(entries)]
    left_out = {*_TOP_FOLDERS, *(_ENVIRONMENT_PARTS if is_environment else ())}
    return [entries[name] for name in sorted(entries.keys() - left_out)]
