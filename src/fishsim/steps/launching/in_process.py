"""Runs a step in this process, with its errors in a few lines and its traceback in a log."""

import faulthandler
import gc
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from fishsim.errors import FishsimError
from fishsim.steps.messages import say
from fishsim.utils.files import write_whole
from fishsim.utils.garbage_collection import collect_garbage_rarely

INTERRUPTED = 130


def run_here(step: str, paths: list[str], log: str | None = None) -> int:
    from fishsim.tracking.code_digests import recall_parsed

    collect_garbage_rarely()
    recall_parsed(Path.cwd())
    log_file = Path(log).absolute() if log else None
    try:
        if log_file:
            with suppress(OSError):
                faulthandler.enable(log_file.open("w"), all_threads=False)
        import_module(f"fishsim.steps.{step}").run(*map(Path, paths))
    except KeyboardInterrupt:
        return INTERRUPTED
    except (Exception, SystemExit) as error:
        message = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        if log_file:
            with suppress(FishsimError):  # the disk may be full
                write_whole(log_file, f"{message}\n\n{traceback.format_exc()}")
                message += f"\nThe log is {log}"
        say(message, "error")
        return 1
    gc.freeze()  # so that exiting need not go through every object
    return 0
