"""Removes the shards of earlier runs, with what was stored beside them."""

from collections.abc import Collection
from pathlib import Path

from fishsim.planning.sharding import SHARD_SUFFIX, Shard
from fishsim.store.format import JOURNAL_SUFFIX, LOGS, SHARDS
from fishsim.store.shard_records import read_record, record_path, recorded_shards
from fishsim.store.unwatched.surveys import remove_other_surveys


def remove_other_shards(folder: Path, wanted: Collection[str]) -> None:
    """Remove every shard in a study's folder whose name is not `wanted`. The user's own files stay."""
    shards = [file for file in (folder / SHARDS).glob("*") if file.suffix in (SHARD_SUFFIX, JOURNAL_SUFFIX)]
    files = {file: file.stem for file in shards} | {record_path(folder, name): name for name in recorded_shards(folder)}
    for file in [file for file, name in files.items() if Shard.parse(name) and name not in wanted]:
        file.unlink(missing_ok=True)
    remove_other_surveys(folder, {record.survey for name in wanted if (record := read_record(folder, name))})
    for file in (folder / LOGS).glob("*.progress"):
        file.unlink(missing_ok=True)
