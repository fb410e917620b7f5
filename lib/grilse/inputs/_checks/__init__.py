"""Checks on tables that have been read: what cannot be true, and what looks like a slip."""
