"""What manual/16-natural-mortality.ipynb and its exercises call."""
