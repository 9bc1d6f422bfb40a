"""The steps of an assessment, which turn the estimators' results into estimates, tables, figures and sentences.

Each module that defines `METHOD` is one step. `base` is their interface, and `registry` finds and orders them.

- Growth: `fit_mixture` and `fit_elefan` estimate it, `choose_growth` reports one, and `show_samples` draws the data.
- Mortality: `estimate_mortality` gives Z and F.
- Status: `draw_life_history` supplies Linf, K and M to `estimate_spawning`, `find_reference_points` and
  `check_indicators`, from whose results `judge_status` gives the verdict.

The planner imports them all for their options, so they load NumPy, pandas and numba only when they run.
"""
