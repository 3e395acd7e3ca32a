"""Charts of several algorithms, on one instance or on many."""
