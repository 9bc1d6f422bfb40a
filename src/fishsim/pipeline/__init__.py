"""What the Snakefile calls: it tells Snakemake which files each job needs, and which results are out of date."""
