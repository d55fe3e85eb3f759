"""Total mortality from the ages in a catch."""
