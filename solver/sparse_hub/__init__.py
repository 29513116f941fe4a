"""A hub network with only some links built, under congestion (Martins de Sá 2015, chapter 4)."""
