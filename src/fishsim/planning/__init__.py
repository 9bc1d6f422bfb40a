"""Turns an experiment's config into a checked list of points, and cuts their runs into shards."""
