"""What a design means: its figures, tables, charts and map."""
