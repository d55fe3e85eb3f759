"""What manual/10-standard-analyses.ipynb and its exercises call."""
