"""Charts of a search: its bounds, its progress and its tree."""
