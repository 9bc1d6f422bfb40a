"""The machinery behind the analyses: gathering runs, statistics, the summary, and verdicts on published claims."""
