"""Text as people type it: encodings, numbers, dates and times."""
