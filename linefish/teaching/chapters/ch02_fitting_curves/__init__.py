"""What manual/02-fitting-curves.ipynb and its exercises call."""
