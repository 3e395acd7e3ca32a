"""Branch and price where duties are paths in a time-space network: places, breaks and needs."""
