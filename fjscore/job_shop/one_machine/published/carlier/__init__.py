"""The methods of Carlier (1982), with deadlines as in Balas et al. (1998)."""
