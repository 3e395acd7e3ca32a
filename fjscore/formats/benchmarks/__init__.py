"""The field's benchmark formats."""
