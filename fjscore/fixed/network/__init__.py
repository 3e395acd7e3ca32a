"""An instance with places, breaks or needs, as its algorithms see it: duties are paths."""
