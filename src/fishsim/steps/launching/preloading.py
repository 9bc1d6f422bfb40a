"""What the fork server loads for each step, so that no job has to repeat it."""

import json
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

_LATER_STEPS = {"simulate": ["aggregate", "plot"], "aggregate": ["plot"], "assess": ["plot"]}


def steps_after(step: str) -> list[str]:
    return list(_LATER_STEPS.get(step, ()))


def preload(step: str, spec_file: str | None = None) -> None:
    """Load a step and, given a shard's spec, the libraries of its model."""
    with suppress(Exception):  # the job will meet the same error, and explain it
        _load_step(step)
        if step == "simulate" and spec_file:
            for module in json.loads(Path(spec_file).read_bytes())["imports"]:
                import_module(module)
                if module.partition(".")[0] in ("numba", "fishsim"):
                    _start_numba()


@cache
def _load_step(step: str) -> None:
    """Import a step, and call its `warm_up` if it has one, for work that its libraries do only on first use."""
    module = import_module(f"fishsim.steps.{step}")
    if hasattr(module, "warm_up"):
        module.warm_up()


@cache
def _start_numba() -> None:
    """Compile an empty function, since numba loads its registries when it first compiles."""
    import_module("numba").njit(lambda: None)()
