"""Finding the grid: from text or a workbook to a header and columns of cells."""
