"""Finds the code and the data files that a result depends on, so that no result goes stale unnoticed."""
