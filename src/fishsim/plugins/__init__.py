"""Finds and loads models and kinds: those that ship with fishsim, a project's own, and other packages'."""
