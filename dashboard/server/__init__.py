"""The server: starting it, its pool of workers, and what each visitor may ask of it."""
