"""What every job shares: its frozen spec, and how it fails."""

import faulthandler
import gc
import json
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fishsim.errors import FishsimError
from fishsim.files import write_whole
from fishsim.fingerprint import code_digest, digest_bytes

PREFIX = "fishsim: "
ERROR_PREFIX = f"{PREFIX}error: "


def say(message: str, prefix: str = PREFIX) -> None:
    """Lines after the first are indented, which lets `fishsim run` pick a message out of Snakemake's log."""
    print(prefix + "\n  ".join(line.strip() for line in message.splitlines()), file=sys.stderr, flush=True)


def read_spec(path: Path) -> dict[str, Any]:
    """A job reads nothing but its spec, so the config may change while it waits. The code may not."""
    try:
        spec: dict[str, Any] = json.loads(path.read_bytes())
    except (OSError, ValueError):
        raise FishsimError(f"{path} is missing or damaged. Run the same command again, without --no-hooks.") from None
    code = spec["code"]
    try:
        untouched = all(digest_bytes(Path(file).read_bytes()) == held for file, held in code["files"].items())
        same = untouched or code_digest(*map(Path, code["modules"])) == code["digest"]
    except (OSError, SyntaxError):
        same = False
    if not same:
        raise FishsimError(f"{spec['name']}: the code changed after this run was planned. Run the same command again.")
    return spec


def collect_garbage_rarely() -> None:
    """For fishsim's own processes, which spend a third of their imports and their planning on it otherwise."""
    gc.set_threshold(200_000, 20, 20)


@contextmanager
def job(log: Path, without: Iterable[str] = ()) -> Iterator[None]:
    """The life of a job's process, imports included. `without` are optional packages not to be loaded.

    A failure shows its cause in a few lines, keeps its traceback in the log, and exits with 1.
    """
    faulthandler.enable()
    sys.modules.update(dict.fromkeys(without))  # type: ignore[arg-type]
    collect_garbage_rarely()
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        message = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        with suppress(FishsimError):  # the disk may be full
            write_whole(log, f"{message}\n\n{traceback.format_exc()}")
            message += f"\nThe log is {log}"
        say(message, ERROR_PREFIX)
        sys.exit(1)
    gc.freeze()  # so that exiting need not go through every object
