"""Maps and charts: one description of each, drawn for the screen or for paper."""
