"""The version of fishsim. It is left out of the hashes of code, since a release alone changes no result."""

__version__ = "0.2.0"
