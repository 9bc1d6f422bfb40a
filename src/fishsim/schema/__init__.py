"""What a config file may say: the typed settings of the root, an experiment, an assessment and a claim."""
