"""The one error that a user is meant to see."""


class InputError(ValueError):
    """Bad data or a bad parameter. The message says where it is and how to fix it."""

    def _render_traceback_(self) -> list[str]:
        # IPython calls this in place of printing a traceback.
        return str(self).splitlines()
