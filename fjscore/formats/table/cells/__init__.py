"""Reading cells: from a column's text to numbers, times and names."""
