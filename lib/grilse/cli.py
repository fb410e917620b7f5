"""The `grilse` command. Each subcommand is a module of `grilse.commands`, imported on use."""

import importlib
import io
import sys
from typing import Any

import click

from grilse import __version__
from grilse.errors import InputError

# Kept here so that `grilse --help` imports none of them.
_COMMANDS = {
    "build": "Run the notebooks and write the reports.",
    "check": "Check your data and list every problem.",
    "init": "Make a working folder with notebooks and templates.",
    "list": "List the reports, their parameters, and the rivers.",
    "verify": "Compare recomputed results with the printed ones.",
}


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return importlib.import_module(f"grilse.commands.{cmd_name}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="grilse")
def main() -> None:
    """Atlantic salmon river assessments, from data to report.

    Exit status: 0 done, 1 a report failed or verify found a new difference, 2 bad input or usage.
    """
    # Redirected output on Windows cannot encode every river's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
