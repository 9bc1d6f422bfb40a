"""Tables in, tables out: the summary, each kind of analysis, and the verdicts on published claims."""
