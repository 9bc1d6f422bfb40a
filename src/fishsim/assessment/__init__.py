"""Growth and mortality from length-frequency data."""
