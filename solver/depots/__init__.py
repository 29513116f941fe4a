"""Inventory location (Tapia-Ubeda, Miranda and Macchi 2018)."""
