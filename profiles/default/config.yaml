# Snakemake loads this by itself, also beneath a profile given with --profile.
scheduler: greedy # the default solver takes longer than most jobs
rerun-incomplete: true
rerun-triggers: [mtime] # fishsim's own digests cover the config and the code
