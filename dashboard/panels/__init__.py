"""Parts of a page that show or change what the visitor is working on, for several pages."""
