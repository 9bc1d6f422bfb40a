"""Growth and mortality from a mixture of cohorts, fitted to the counts by likelihood, as in MULTIFAN.

`expected` predicts the counts from the parameters, and `model` adds the priors. `descent` finds one optimum, and
`multistart` looks for them all. `uncertainty` gives the intervals, and `fitting` returns the estimates or the reason
for withholding them.
"""
