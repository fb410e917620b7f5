"""Trends in abundance, 1984–1996 (Research Document 97/117)."""
