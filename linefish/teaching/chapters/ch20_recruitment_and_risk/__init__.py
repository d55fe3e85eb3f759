"""What manual/20-recruitment-and-risk.ipynb and its exercises call."""
