"""What manual/25-one-model.ipynb and its exercises call."""
