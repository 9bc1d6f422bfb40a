"""What jobs run. A step is a module with `run`, which gets a spec that was frozen when the command began."""
