"""Giving roles: which sheet and which column holds what, and which problem they pose."""
