"""Growth and mortality from a mixture of cohorts, fitted to the counts by likelihood, as in MULTIFAN.

`expected` predicts the counts from the parameters, `descent` finds one optimum, `search` looks for them all,
`intervals` measures the uncertainty, and `fit` returns the estimates or the reason for withholding them.
"""
