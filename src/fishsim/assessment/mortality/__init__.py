"""Total mortality from the length-converted `catch_curve`, and `natural` mortality from empirical estimators."""
