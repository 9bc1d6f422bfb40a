"""Limits on a study's size, set far above real use. A study that passes one is refused before it allocates memory."""

MOST_RUNS = 10_000_000
MOST_POINTS = 200_000
MOST_SEED = 2**63 - 1
MOST_YAML_BYTES = 1_000_000
MOST_YAML_DEPTH = 20
MOST_YAML_NODES = 50_000
MOST_PAIRS = 20_000

# How many rows a model returns is known only once it runs, so these two stop a job instead.
MOST_SERIES_VALUES_OF_A_POINT = 100_000_000
MOST_MEAN_SERIES_ROWS = 10_000_000
