"""`make calibration`: the long form of the suite. It prints the table in docs/analyses.md, and fails on a miss.

Words after the command keep only the checks whose names hold them all.
"""

import math
import os
import sys
from concurrent.futures import ProcessPoolExecutor

from fishsim.utils.garbage_collection import collect_garbage_rarely
from tests.calibration.measuring import all_checks, faults, measure

TRIALS = 200
CHECKS = [check for check in all_checks() if all(word in check.name for word in sys.argv[1:])]


def measured(index):
    return measure(CHECKS[index], TRIALS)


if __name__ == "__main__":
    collect_garbage_rarely()
    print("| Kind | Result | Toy | Right | Warned | Right or warned | Width | Reference |\n" + "|---" * 8 + "|")
    failures = []
    with ProcessPoolExecutor(int(os.environ.get("CALIBRATION_CORES", os.cpu_count() or 1))) as pool:
        for check, rates in zip(CHECKS, pool.map(measured, range(len(CHECKS))), strict=True):
            shares = [f"{share:.0%}" for share in (rates.right, rates.warned, rates.right_or_warned)]
            widths = ["" if math.isnan(width) else f"{round(width, 9):.2g}" for width in (rates.width, rates.reference)]
            print("|", " | ".join([f"`{check.kind}`", check.what, check.toy, *shares, *widths]), "|", flush=True)
            failures += [f"{check.name}: {fault}" for fault in faults(check, rates)]
    print(*failures, f"{len(CHECKS) - len(failures)} passed, {len(failures)} failed", sep="\n")
    sys.exit(bool(failures))
