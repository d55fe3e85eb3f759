"""What manual/14-mortality-from-ages.ipynb and its exercises call."""
