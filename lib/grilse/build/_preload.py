"""Imported once by the fork server: the work that every kernel would otherwise repeat."""

from grilse.build import _warm

_warm.up(for_many=True)
