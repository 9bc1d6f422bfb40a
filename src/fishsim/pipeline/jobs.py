"""The life of a job's process: `python -m fishsim.pipeline.jobs STEP LOG SPEC PATH...` calls that step's `run`."""

import faulthandler
import gc
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from fishsim.errors import FishsimError
from fishsim.files import write_whole
from fishsim.fingerprint import import_parsed
from fishsim.garbage import collect_garbage_rarely

PREFIX = "fishsim: "
ERROR_PREFIX = f"{PREFIX}error: "
INTERRUPTED = 130
STATE_FOLDER = Path(".snakemake/fishsim")
PARSED_FILE = STATE_FOLDER / "parsed.json"


def say(message: str, prefix: str = PREFIX) -> None:
    """Lines after the first are indented, which lets `fishsim run` pick a message out of Snakemake's log."""
    sys.stderr.write(prefix + "\n  ".join(line.strip() for line in message.splitlines()) + "\n")
    sys.stderr.flush()


def recall_parsed(project: Path) -> None:
    """Spare this process the parsing of each source that a planner has hashed before."""
    with suppress(OSError):
        import_parsed((project / PARSED_FILE).read_bytes())


def run_job(step: str, log: str, *paths: str) -> int:
    """Returns the exit code. A failure shows its cause in a few lines, and keeps its traceback in the log."""
    collect_garbage_rarely()
    try:
        with suppress(OSError):
            faulthandler.enable(Path(log).open("w"))  # noqa: SIM115 (it is for the process's last moment)
        import_module(f"fishsim.pipeline.steps.{step}").run(*map(Path, paths))
    except KeyboardInterrupt:
        return INTERRUPTED
    except (Exception, SystemExit) as error:
        message = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        with suppress(FishsimError):  # the disk may be full
            write_whole(Path(log), f"{message}\n\n{traceback.format_exc()}")
            message += f"\nThe log is {log}"
        say(message, ERROR_PREFIX)
        return 1
    return 0


if __name__ == "__main__":
    recall_parsed(Path.cwd())
    code = run_job(*sys.argv[1:])
    gc.freeze()  # so that exiting need not go through every object
    sys.exit(code)
