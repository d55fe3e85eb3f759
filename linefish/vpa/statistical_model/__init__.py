"""Statistical catch-at-age, which takes the catches as samples."""
