"""What manual/01-introduction.ipynb and its exercises call."""
