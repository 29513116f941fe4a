"""Reads cities from the files that planners have."""
