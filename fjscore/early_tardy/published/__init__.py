"""The published methods, a folder for each paper. The engine imports none of them."""
