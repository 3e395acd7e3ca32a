"""The description of a chart, what builds one, and the renderers that draw it."""
