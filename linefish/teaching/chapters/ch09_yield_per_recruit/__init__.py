"""What manual/09-yield-per-recruit.ipynb and its exercises call."""
