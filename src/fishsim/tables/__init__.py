"""What designs, analyses and figures share: a study's runs and tables, their columns, and the selection of rows."""
