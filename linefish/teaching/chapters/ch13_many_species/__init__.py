"""What manual/13-many-species.ipynb and its exercises call."""
