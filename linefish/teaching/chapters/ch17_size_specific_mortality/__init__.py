"""What manual/17-size-specific-mortality.ipynb and its exercises call."""
