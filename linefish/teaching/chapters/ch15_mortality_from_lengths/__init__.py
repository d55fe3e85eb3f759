"""What manual/15-mortality-from-lengths.ipynb and its exercises call."""
