"""Multiple allocation: each trip takes its best route through the open hubs."""
