"""Hub lines (Martins de Sá 2015, chapters 2 and 3)."""
