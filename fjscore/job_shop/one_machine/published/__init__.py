"""Published one-machine algorithms, a folder for each paper."""
