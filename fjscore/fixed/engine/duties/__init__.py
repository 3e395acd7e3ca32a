"""Branch and price over duties. A duty is one machine's work: its type and its jobs in order."""
