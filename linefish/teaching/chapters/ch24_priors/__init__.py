"""What manual/24-priors.ipynb and its exercises call."""
