"""What manual/06-lengths-to-ages.ipynb and its exercises call."""
