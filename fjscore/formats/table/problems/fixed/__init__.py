"""What a table of fixed jobs has beside its intervals, and the tables that go with it."""
