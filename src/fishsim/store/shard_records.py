"""What is known of each shard beside its numbers: which files its model read, and how long a run took."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fishsim.tracking.file_states import Reads
from fishsim.utils.files import write_whole
from fishsim.utils.locations import RECEIPTS

_PREFIX = "shard-"


@dataclass(frozen=True)
class ShardRecord:
    """The files that a shard's model read and, if the model states no cost, the time that its `runs` took.

    That time holds for plans with the same `cost_key`. `survey` names the survey of the project's data files that was
    taken before a user's model ran. `outputs` are the files that the model wrote or waited for.
    """

    reads: Reads = field(default_factory=dict)
    cost_key: str | None = None
    runs: int = 0
    seconds: float = 0.0
    survey: str | None = None
    outputs: list[str] = field(default_factory=list)
    # The data files that the model both read and changed, such as a database, as it left them.
    rewritten: Reads = field(default_factory=dict)


def write_record(folder: Path, shard: str, record: ShardRecord) -> None:
    write_whole(record_path(folder, shard), json.dumps(asdict(record), indent=1))


def read_record(folder: Path, shard: str) -> ShardRecord | None:
    try:
        return ShardRecord(**json.loads(record_path(folder, shard).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def recorded_shards(folder: Path) -> list[str]:
    return [file.stem.removeprefix(_PREFIX) for file in (folder / RECEIPTS).glob(f"{_PREFIX}*.json")]


def record_path(folder: Path, shard: str) -> Path:
    return folder / RECEIPTS / f"{_PREFIX}{shard}.json"
