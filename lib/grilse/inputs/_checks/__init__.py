"""Checks on tables that have been read: impossible values, and likely data-entry errors."""
