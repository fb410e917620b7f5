"""Run as a program where nothing can be forked: it does its imports, then becomes one kernel."""

import json
import os
import sys

from grilse.build import _warm

if __name__ == "__main__":
    _warm.up(for_many=False)
    if order := sys.stdin.readline():  # or the worker has gone
        from ipykernel.kernelapp import IPKernelApp

        directory, sys.argv[1:] = json.loads(order)
        os.chdir(directory)
        IPKernelApp.launch_instance()
