"""The methods of Ow and Morton (1989)."""
