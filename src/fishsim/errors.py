"""Errors whose message is meant for the user, and is shown without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_NAMES_LISTED = 30


class FishsimError(Exception):
    """The base class of fishsim's errors. The message says where the problem is, what it is, and how to mend it."""


class InputError(FishsimError, ValueError):
    """A config, parameter, option or data file cannot be used."""


class SimulationError(FishsimError, RuntimeError):
    """A run with valid parameters could not be completed.

    A model raises it with the cause, and the engine adds the experiment, case, point and replicate.

    >>> str(SimulationError("the solver did not converge"))
    'the solver did not converge'
    """


class SetupError(SimulationError):
    """The model cannot be run as it is set up.

    No single run caused it, so it always stops the experiment and is never recorded as a failed run.
    """


def suggest(name: object, known: Iterable[object]) -> str:
    """Return a sentence that suggests the known name closest to `name` or, if none is close, lists the known names."""
    names = [str(option) for option in known]
    by_folded = {option.casefold(): option for option in names}
    if nearest := get_close_matches(str(name).casefold(), by_folded, n=1):
        return f"Did you mean '{by_folded[nearest[0]]}'?"
    if not names:
        return "There are none to choose from."
    more = ", ..." if len(names) > _MOST_NAMES_LISTED else "."
    return f"Choose from: {', '.join(names[:_MOST_NAMES_LISTED])}{more}"
