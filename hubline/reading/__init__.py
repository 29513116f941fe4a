"""Reads cities from the files that planners have."""

from hubline.reading.loading import load_city

__all__ = ["load_city"]
