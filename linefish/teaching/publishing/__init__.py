"""What builds the book and its PDF."""
