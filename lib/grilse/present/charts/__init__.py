"""Figures, one topic a module. Each function returns a `style.Chart`."""
