"""Proves one line optimal: a search over sets of stations, and then over their orders."""
