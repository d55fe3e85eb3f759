"""What manual/12-hook-selectivity.ipynb and its exercises call."""
