"""Runs one job: `job.py ADDRESS STEP LOG SPEC PATH...`.

The warm process at ADDRESS runs it if there is one, and a new Python if not. This script imports next to nothing, and
is started with -S, so that a job begins at once.
"""

import json
import os
import signal
import socket
import sys

address, *words = sys.argv[1:]
signal.signal(signal.SIGINT, signal.SIG_DFL)
# The warm process has loaded its libraries for one thread.
if address and os.environ.get("OMP_NUM_THREADS") == "1":
    with socket.socket(socket.AF_UNIX) as warm:
        if warm.connect_ex(f"{address}/{words[0]}") == 0:
            socket.send_fds(warm, [b"\n"], [0, 1, 2])
            warm.sendall(json.dumps([words, os.getcwd(), dict(os.environ)]).encode() + b"\n")  # noqa: PTH109
            code = int(warm.recv(16) or 1)
            if code == -signal.SIGKILL:
                print(
                    f"fishsim: error: the job for {words[3]} was killed, perhaps for want of memory.", file=sys.stderr
                )
            sys.exit(code if code >= 0 else 128 - code)
os.execv(sys.executable, [sys.executable, "-P", "-m", "fishsim.pipeline.jobs", *words])
