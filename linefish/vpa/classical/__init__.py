"""Virtual population analysis, which takes the catches as exact."""
