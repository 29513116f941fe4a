"""Benders decomposition for hub lines (Martins de Sá 2015, sections 2.3 and 3.3)."""
