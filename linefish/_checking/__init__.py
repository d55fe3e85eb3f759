"""Checks what users pass to the methods, and looks for slips in it."""
