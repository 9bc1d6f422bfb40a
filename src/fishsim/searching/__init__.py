"""The optimisation behind the design `search`, and the judging of its results behind the analysis `best`."""
