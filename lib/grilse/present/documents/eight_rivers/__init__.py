"""Eight rivers, 1995 (Research Document 96/106)."""
