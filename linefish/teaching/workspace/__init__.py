"""A learner's copy of the course, and the JupyterLab that opens it."""
