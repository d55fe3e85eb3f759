"""What manual/07-virtual-population-analysis.ipynb and its exercises call."""
