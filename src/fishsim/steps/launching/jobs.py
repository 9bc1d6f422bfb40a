"""What the scripts in workflow/scripts/ call: their arguments, and the running of one step."""

import argparse
import os

from fishsim.steps.launching import fork_server
from fishsim.steps.launching.in_process import run_here
from fishsim.steps.messages import EVENTS_VARIABLE


def step_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("spec", help="the step's spec, which its rule has as an input")
    parser.add_argument("--log", help="the file for the traceback of a failure")
    return parser


def run_step(step: str, paths: list[str], log: str | None = None) -> int:
    """Call `run` of this module in `steps/`, through the fork server if there is one, and return the exit code."""
    code = fork_server.submit(step, paths, log)
    return run_here(step, paths, log) if code is None else code


def detach_from_main_process() -> None:
    """Drop the addresses that a cluster job inherits from the machine that submitted it."""
    for variable in (EVENTS_VARIABLE, fork_server.ADDRESS_VARIABLE):
        os.environ.pop(variable, None)
