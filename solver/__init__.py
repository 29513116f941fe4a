"""Optimisation: arrays in, results out. Internal: programs should import `hubline`."""
