# Narrower intervals than the documents had.
replicate_factor: 20
