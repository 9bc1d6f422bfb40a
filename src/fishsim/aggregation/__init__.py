"""Turns an experiment's runs into its summary, its analyses' tables, its answer and its verdicts."""
