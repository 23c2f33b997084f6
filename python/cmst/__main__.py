#!/usr/bin/env python
"""Becomes the program in the package's folder. It is also installed as the command `cmst`, and
does not import the package, which would take longer than an easy search."""

import os
import signal
import sys
from importlib.util import find_spec

if __name__ == "__main__":
    package = find_spec("cmst")
    folders = package and package.submodule_search_locations or []
    for program in filter(os.path.exists, (os.path.join(folder, "bin/cmst") for folder in folders)):
        for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored_by_python, signal.SIG_DFL)
        os.execv(program, ["cmst", *sys.argv[1:]])
    sys.exit("cmst: error: the package's program is missing; install it again")
