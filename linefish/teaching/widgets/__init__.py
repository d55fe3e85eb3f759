"""What shows an explorer, a diagram or a form in a notebook or a page."""
