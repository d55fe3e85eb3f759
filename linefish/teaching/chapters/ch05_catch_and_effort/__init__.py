"""What manual/05-catch-and-effort.ipynb and its exercises call."""
