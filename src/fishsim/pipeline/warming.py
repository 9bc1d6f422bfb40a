"""Starts and stops the warm process, which is in `warm.py`."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

_ADDRESS_VARIABLE = "FISHSIM_WARM_ADDRESS"
# `fishsim run` starts the process, so that it imports while Snakemake does, and lends it to the workflow.
LENT_VARIABLE = "FISHSIM_WARM_LENT"
# As Snakemake sets them for a job of one thread. Libraries read them on import, and threads do not survive a fork.
_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "GOTO_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMEXPR_NUM")
}


class WarmProcess:
    """While it has no `address`, jobs start cold."""

    def __init__(self) -> None:
        self.address = os.environ.pop(LENT_VARIABLE, "")
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """It begins with the libraries that nearly every run needs, so this pays as soon as jobs are likely."""
        # Elsewhere, system libraries do not bear being forked.
        if self.address or sys.platform != "linux" or os.environ.get("FISHSIM_WARM_START") == "0":
            return
        folder = tempfile.mkdtemp(prefix="fishsim-")  # only this user can enter it
        with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
            listener.bind(f"{folder}/jobs")
            listener.listen(socket.SOMAXCONN)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "fishsim.pipeline.warm", str(listener.fileno())],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,  # each job brings its own streams
                stderr=subprocess.DEVNULL,
                env=os.environ | _ONE_THREAD,
                pass_fds=[listener.fileno()],
            )
            self.address = listener.getsockname()
        self._end = weakref.finalize(self, _end, self._process, folder)

    def expect(self, imports: Mapping[str, list[str]]) -> None:
        """Have it take this workflow's jobs. `imports` are each step's, in the order in which they will be wanted."""
        if imports:
            self.start()
        if self.address:
            with socket.socket(socket.AF_UNIX) as warm, suppress(OSError):
                warm.connect(self.address)
                warm.sendall(b"\n" + json.dumps([imports, str(Path.cwd())]).encode() + b"\n")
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


def _end(process: "subprocess.Popen[bytes] | None", folder: str) -> None:
    if process:
        with process:
            process.kill()
    shutil.rmtree(folder, ignore_errors=True)
