"""Starts a step from its script, through the fork server where there is one, and reports its failure."""
