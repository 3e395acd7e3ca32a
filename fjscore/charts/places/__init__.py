"""Charts of where the machines go."""
