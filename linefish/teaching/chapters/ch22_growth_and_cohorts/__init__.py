"""What manual/22-growth-and-cohorts.ipynb and its exercises call."""
