"""The libraries that a plain install leaves out, by the extra in pyproject.toml that brings them."""

from importlib.util import find_spec

from fishsim.errors import InputError

LIBRARIES = {"search": ("pymoo", "moocore")}


class MissingExtraError(InputError):
    """Nothing is wrong with the study, but this install cannot run it."""


def require_extra(extra: str, user: str) -> None:
    """`user` is what needs it, in words."""
    if not all(map(find_spec, LIBRARIES[extra])):
        raise MissingExtraError(f"{user} needs fishsim's extra '{extra}'. Install it: pip install 'fishsim[{extra}]'")
