"""Estimates and confidence intervals, computed from plain arrays of runs."""
