"""Warns of what is valid, but almost surely not what was meant."""
