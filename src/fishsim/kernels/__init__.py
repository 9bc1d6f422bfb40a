"""What compiled code shares: the numba decorators and a random generator."""
