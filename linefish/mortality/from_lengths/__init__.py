"""Total mortality from the lengths in a catch."""
