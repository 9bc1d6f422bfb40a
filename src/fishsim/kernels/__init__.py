"""Shared tools for compiled models: numba decorators and their cache, random numbers and an ODE solver."""
