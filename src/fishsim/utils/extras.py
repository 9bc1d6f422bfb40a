"""Checks for the optional libraries, which are installed through the extras in pyproject.toml."""

from importlib.util import find_spec

from fishsim.errors import InputError

LIBRARIES = {"search": ("pymoo", "moocore")}


class MissingExtraError(InputError):
    """The study is valid, but needs an optional library that is not installed."""


def require_extra(extra: str, user: str) -> None:
    """Raise `MissingExtraError` unless an extra is installed. `user` names the feature that needs it."""
    if not all(map(find_spec, LIBRARIES[extra])):
        raise MissingExtraError(f"{user} needs fishsim's extra '{extra}'. Install it: pip install 'fishsim[{extra}]'")
