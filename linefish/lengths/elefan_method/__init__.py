"""ELEFAN: growth from a series of length frequencies."""
