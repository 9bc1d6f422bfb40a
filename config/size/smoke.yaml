# Seconds, for tests: too few runs to judge a claim.
max_replicates: 3
max_samples: 8
comparable: false
