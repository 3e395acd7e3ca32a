"""The computer: what a process may use of it, and how child processes are started and heard."""
