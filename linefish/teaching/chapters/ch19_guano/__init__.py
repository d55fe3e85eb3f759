"""What manual/19-guano.ipynb and its exercises call."""
