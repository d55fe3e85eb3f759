"""The production model with priors and process error."""
