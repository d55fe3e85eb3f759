"""What manual/23-status-from-lengths.ipynb and its exercises call."""
