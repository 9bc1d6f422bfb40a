"""Results on disk: their files, their provenance, and the receipts that say whether they are current."""
