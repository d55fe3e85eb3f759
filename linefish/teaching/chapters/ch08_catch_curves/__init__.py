"""What manual/08-catch-curves.ipynb and its exercises call."""
