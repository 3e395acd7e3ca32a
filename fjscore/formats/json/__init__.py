"""The instance format."""
