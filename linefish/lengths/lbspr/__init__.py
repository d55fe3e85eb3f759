"""The length-based spawning potential ratio."""
