"""Machines that travel and have no limits or breaks: flows on a time-space network."""
