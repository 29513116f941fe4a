"""Solves in worker processes, so that the server stays responsive and outlives any of them."""
