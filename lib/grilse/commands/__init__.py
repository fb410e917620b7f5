"""The subcommands of `grilse`: each module has a click `command`."""
