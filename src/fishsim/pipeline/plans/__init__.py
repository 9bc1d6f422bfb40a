"""Turns the config into frozen plans, which the schedule reads, and keeps them between commands."""
