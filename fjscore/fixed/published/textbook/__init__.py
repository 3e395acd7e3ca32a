"""The textbook methods for one machine."""
