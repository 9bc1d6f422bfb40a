"""Each step's receipt: which files it wrote, and from what.

A step's files are current only if its receipt names the wanted digest and every file is as it was written. The
receipt is also the only licence to delete a file.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fishsim.files import write_whole
from fishsim.fingerprint import DIGEST_LENGTH, digest_bytes

TABLES, FIGURES, REPORT = "tables", "figures", "report"
RECEIPTS = ".receipts"


def write_step(folder: Path, step: str, digest: str, files: Mapping[str, bytes | str]) -> None:
    """Write a step's files, and remove those that it wrote before and writes no longer."""
    contents = {name: content.encode() if isinstance(content, str) else content for name, content in files.items()}
    hashes = {name: digest_bytes(content) for name, content in contents.items()}
    earlier = _read(folder, step)["files"]
    obsolete = {name: earlier[name] for name in earlier.keys() - hashes.keys()}
    # Void first: whenever this is cut short, the next run knows that it was, and which files are ours.
    _write(folder, step, None, obsolete | hashes)
    _remove(folder, obsolete)
    for name, content in contents.items():
        write_whole(folder / name, content)
    _write(folder, step, digest, hashes)


def withdraw_step(folder: Path, step: str) -> None:
    """Remove a step's files, so that nobody takes them for current."""
    if files := _read(folder, step)["files"]:
        _remove(folder, files)
        _write(folder, step, None, {})


def is_current(folder: Path, step: str, digest: str) -> bool:
    receipt = _read(folder, step)
    return receipt["digest"] == digest and all(
        file_digest(folder / name) == held for name, held in receipt["files"].items()
    )


def has_receipt(folder: Path, step: str = TABLES) -> bool:
    return _path(folder, step).is_file()


def was_interrupted(folder: Path) -> bool:
    return has_receipt(folder) and _read(folder, TABLES)["digest"] is None


def _path(folder: Path, step: str) -> Path:
    return folder / RECEIPTS / f"{step}.json"


def _read(folder: Path, step: str) -> dict[str, Any]:
    try:
        receipt = json.loads(_path(folder, step).read_bytes())
        return {"digest": receipt["digest"], "files": dict(receipt["files"])}
    except (OSError, ValueError, KeyError, TypeError):
        return {"digest": None, "files": {}}


def _write(folder: Path, step: str, digest: str | None, files: dict[str, str]) -> None:
    write_whole(_path(folder, step), json.dumps({"digest": digest, "files": files}, indent=1, sort_keys=True))


def _remove(folder: Path, files: dict[str, str]) -> None:
    for name, held in files.items():
        # A file that someone has changed since is theirs now.
        if not Path(name).is_absolute() and ".." not in Path(name).parts and file_digest(folder / name) == held:
            (folder / name).unlink()


def file_digest(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:DIGEST_LENGTH]
    except OSError:
        return None
