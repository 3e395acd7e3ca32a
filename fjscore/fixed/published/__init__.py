"""The published methods, a folder for each paper or chapter. The engine imports none of them."""
