"""Each step's receipt: which files it wrote, and from what.

A step's files are current only if its receipt names the wanted digest, every file that users' code read for it is
unchanged, and every file is as it was written. The receipt is also the only licence to delete a file.
"""

import json
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO

from fishsim.tracking.file_states import Reads, fingerprint_of, first_changed
from fishsim.utils.files import whole_file, write_whole
from fishsim.utils.hashing import digest_bytes, file_digest, stream_digest
from fishsim.utils.locations import RECEIPTS

TABLES, FIGURES, REPORT = "tables", "figures", "report"
# What is too large for memory is an open temporary file, which is closed once it has been copied.
Content = bytes | str | IO[bytes]


@dataclass(frozen=True)
class Receipt:
    """The hashes of the `files` that a step wrote and of its `reads`. Without a `digest`, it did not finish."""

    digest: str | None = None
    files: Reads = field(default_factory=dict)
    reads: Reads = field(default_factory=dict)


def write_step(
    folder: Path,
    step: str,
    digest: str,
    files: Mapping[str, Content],
    reads: Reads | None = None,
    later_steps: Iterable[tuple[Path, str]] = (),
) -> None:
    """Write a step's files, and remove those that it wrote before and writes no longer.

    If any of them changes, the `later_steps` that were made from them, each a folder and a step, are withdrawn first.
    """
    contents = {name: content.encode() if isinstance(content, str) else content for name, content in files.items()}
    hashes: Reads = {
        name: digest_bytes(content) if isinstance(content, bytes) else stream_digest(content)
        for name, content in contents.items()
    }
    earlier = read_receipt(folder, step).files
    for later in later_steps if earlier != hashes else ():
        withdraw_step(*later)
    obsolete = {name: earlier[name] for name in earlier.keys() - hashes.keys()}
    # Void first: whenever this is cut short, the next run knows that it was, and which files are ours.
    _write(folder, step, Receipt(None, obsolete | hashes))
    _remove(folder, obsolete)
    for name, content in contents.items():
        if isinstance(content, bytes):
            write_whole(folder / name, content)
        else:
            with content, whole_file(folder / name) as file:
                content.seek(0)
                shutil.copyfileobj(content, file)
    _write(folder, step, Receipt(digest, hashes, reads or {}))


def withdraw_step(folder: Path, step: str) -> None:
    """Remove a step's files, so that nobody takes them for current."""
    if files := read_receipt(folder, step).files:
        _remove(folder, files)
        _write(folder, step, Receipt())


def steps_after(folder: Path, step: str) -> list[tuple[Path, str]]:
    """Return the steps of the workflow that are made from this step of the study in `folder`."""
    pages = (folder.parent, REPORT)
    return [(folder, FIGURES), pages] if step == TABLES else [pages]


def outdate_step(folder: Path, step: str) -> None:
    """Leave a step's files where they are, but have them made again."""
    if (receipt := read_receipt(folder, step)).digest:
        _write(folder, step, Receipt("outdated", receipt.files))


def adopt_step(folder: Path, step: str, digest: str) -> None:
    """Mark a step's existing files as up to date, as `snakemake --touch` asks."""
    receipt = read_receipt(folder, step)
    files = {name: file_digest(folder / name) for name in receipt.files}
    if receipt.digest and all(files.values()):
        _write(folder, step, Receipt(digest, files, {entry: fingerprint_of(entry) for entry in receipt.reads}))


def is_current(folder: Path, step: str, digest: str) -> bool:
    receipt = read_receipt(folder, step)
    return (
        receipt.digest == digest
        and all(file_digest(folder / name) == fingerprint for name, fingerprint in receipt.files.items())
        and not first_changed(receipt.reads)
    )


def has_receipt(folder: Path, step: str = TABLES) -> bool:
    return _path(folder, step).is_file()


def was_interrupted(folder: Path) -> bool:
    return has_receipt(folder) and read_receipt(folder, TABLES).digest is None


def read_receipt(folder: Path, step: str) -> Receipt:
    try:
        receipt = json.loads(_path(folder, step).read_bytes())
        return Receipt(receipt["digest"], dict(receipt["files"]), dict(receipt.get("reads", {})))
    except (OSError, ValueError, KeyError, TypeError):
        return Receipt()


def _path(folder: Path, step: str) -> Path:
    return folder / RECEIPTS / f"{step}.json"


def _write(folder: Path, step: str, receipt: Receipt) -> None:
    write_whole(_path(folder, step), json.dumps(asdict(receipt), indent=1, sort_keys=True))


def _remove(folder: Path, files: Reads) -> None:
    for name, fingerprint in files.items():
        # A file that someone has changed since is theirs now.
        if not Path(name).is_absolute() and ".." not in Path(name).parts and file_digest(folder / name) == fingerprint:
            (folder / name).unlink(missing_ok=True)
