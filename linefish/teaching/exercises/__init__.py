"""What checks an exercise, and makes its sheet."""
