"""What the workflow's scripts run. A step is a module whose `run` takes a spec and writes the step's files."""
