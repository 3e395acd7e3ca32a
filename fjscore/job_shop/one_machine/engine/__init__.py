"""The default for one machine."""
