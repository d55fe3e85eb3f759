"""What manual/11-tag-and-recapture.ipynb and its exercises call."""
