"""``auto`` and its routes: dynasearch, sublimation, and branch and bound."""
