"""Job-shop methods that every textbook has."""
