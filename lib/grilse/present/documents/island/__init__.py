"""Insular Newfoundland, to 2008 (Research Document 2009/044)."""
