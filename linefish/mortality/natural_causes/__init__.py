"""Natural mortality, from life history or from effort."""
