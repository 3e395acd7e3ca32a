"""Fixed job scheduling. The modules here are what the engine, the peers and the papers share."""
