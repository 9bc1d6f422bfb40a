"""Starts and stops the warm process, which is in `warm.py`."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_ADDRESS_VARIABLE = "FISHSIM_WARM_ADDRESS"
_CONTROL = "control"
# `fishsim run` starts the process, so that it imports while Snakemake does, and lends it to the workflow.
LENT_VARIABLE = "FISHSIM_WARM_LENT"
# As Snakemake sets them for a job of one thread. Libraries read them on import, and threads do not survive a fork.
_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "GOTO_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMEXPR_NUM")
}


class WarmProcess:
    """`address` is a folder of sockets, one for each step. While there is none, jobs start cold."""

    def __init__(self) -> None:
        self.address = os.environ.pop(LENT_VARIABLE, "")
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """It begins with the libraries that nearly every run needs, so this pays as soon as jobs are likely."""
        # Elsewhere, system libraries do not bear being forked.
        if self.address or sys.platform != "linux" or os.environ.get("FISHSIM_WARM_START") == "0":
            return
        folder = tempfile.mkdtemp(prefix="fishsim-")  # only this user can enter it
        with suppress(OSError), _listener(folder, _CONTROL) as listener:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "fishsim.pipeline.warm", str(listener.fileno())],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,  # each job brings its own streams
                stderr=subprocess.DEVNULL,
                env=os.environ | _ONE_THREAD,
                pass_fds=[listener.fileno()],
            )
            self.address = folder
        self._end = weakref.finalize(self, _end, self._process, folder)

    def expect(self, imports: Mapping[str, list[str]]) -> None:
        """Have it take this workflow's jobs. `imports` are each step's, by the step's module."""
        if not imports:
            return
        self.start()
        if self.address:
            with ExitStack() as sockets, suppress(OSError):
                # Made here, so that a job can queue while the process is still importing.
                listeners = [sockets.enter_context(_listener(self.address, step)).fileno() for step in imports]
                control = sockets.enter_context(socket.socket(socket.AF_UNIX))
                control.connect(f"{self.address}/{_CONTROL}")
                socket.send_fds(control, [b"\n"], listeners)
                control.sendall(json.dumps([imports, str(Path.cwd())]).encode() + b"\n")
                os.environ[_ADDRESS_VARIABLE] = self.address

    def stop(self) -> None:
        """Once its jobs have ended."""
        if self._process:
            self._process.communicate()
        self.abandon()

    def abandon(self) -> None:
        """At once, where no job came."""
        if self._process:
            self._end()
        if os.environ.get(_ADDRESS_VARIABLE) == self.address:
            del os.environ[_ADDRESS_VARIABLE]
        self.address, self._process = "", None


@contextmanager
def _listener(folder: str, name: str) -> Iterator[socket.socket]:
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/{name}")
        listener.listen(socket.SOMAXCONN)
        yield listener


def _end(process: "subprocess.Popen[bytes] | None", folder: str) -> None:
    if process:
        with process:
            process.kill()
    shutil.rmtree(folder, ignore_errors=True)
