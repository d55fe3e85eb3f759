"""What manual/21-projecting-hake.ipynb and its exercises call."""
