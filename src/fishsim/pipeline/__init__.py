"""The workflow's side of the library: what Snakemake is to run, and each step. It never imports Snakemake."""
