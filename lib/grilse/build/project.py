"""Where `hint` was."""

from grilse._hints import hint

__all__ = ["hint"]
