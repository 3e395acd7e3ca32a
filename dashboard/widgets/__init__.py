"""Small parts of a page. They know nothing of what the visitor is working on."""
