"""Humber River, 1998 (Research Document 99/100)."""
