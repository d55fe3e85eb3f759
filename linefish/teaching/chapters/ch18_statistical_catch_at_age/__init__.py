"""What manual/18-statistical-catch-at-age.ipynb and its exercises call."""
