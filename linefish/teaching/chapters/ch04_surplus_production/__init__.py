"""What manual/04-surplus-production.ipynb and its exercises call."""
