"""What manual/03-regression-and-growth.ipynb and its exercises call."""
