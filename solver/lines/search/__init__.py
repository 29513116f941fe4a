"""The heuristics: greedy construction, VND, reactive GRASP and ALNS."""
