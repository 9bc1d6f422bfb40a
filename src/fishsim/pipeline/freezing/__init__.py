"""Freezes the config into a spec for each job, and caches those plans between commands."""
