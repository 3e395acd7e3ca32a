"""A new plan for fixed jobs that meets some overrides, and stays close to an old plan."""
