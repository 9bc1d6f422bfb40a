"""Von Bertalanffy growth from dated length samples, by a mixture of cohorts (`mixture`) or by ELEFAN (`elefan`).

`von_bertalanffy` is the curve itself. `monthly_samples` and `heaping` prepare the samples, and `cohort_curves`
tabulates a fitted curve.
"""
