"""Runs a model's replicates at given points, in this process or in worker processes."""
