"""A stock's status from its lengths: LBSPR, per-recruit reference points, selectivity and length indicators.

`pooled_catch` prepares the counts. `suitability` and `dome` check the methods' assumptions, and `verdicts` compares an
estimate with a threshold.
"""
