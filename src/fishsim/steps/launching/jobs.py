"""What the scripts in workflow/scripts/ call: one step, with its errors in a few lines and its traceback in a log."""

import argparse
import faulthandler
import gc
import os
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from fishsim.errors import FishsimError
from fishsim.steps.launching import fork_server
from fishsim.steps.messages import EVENTS_VARIABLE, say
from fishsim.utils.files import write_whole
from fishsim.utils.garbage_collection import collect_garbage_rarely

INTERRUPTED = 130


def step_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("spec", help="the step's spec, which its rule has as an input")
    parser.add_argument("--log", help="the file for the traceback of a failure")
    return parser


def run_step(step: str, paths: list[str], log: str | None = None) -> int:
    """Call `run` of this module in `steps/`, through the fork server if there is one, and return the exit code."""
    code = fork_server.submit(step, paths, log)
    return run_here(step, paths, log) if code is None else code


def run_here(step: str, paths: list[str], log: str | None = None) -> int:
    from fishsim.tracking.code_digests import recall_parsed

    collect_garbage_rarely()
    recall_parsed(Path.cwd())
    log_file = Path(log).absolute() if log else None
    try:
        if log_file:
            with suppress(OSError):
                faulthandler.enable(log_file.open("w"))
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


def detach_from_main_process() -> None:
    """Drop the addresses that a cluster job inherits from the machine that submitted it."""
    for variable in (EVENTS_VARIABLE, fork_server.ADDRESS_VARIABLE):
        os.environ.pop(variable, None)
