"""Runs the copy of refer-ls in the extension. It is started with -I -S, so nothing else can be imported."""

import os
import sys

sys.path.insert(0, os.path.join(os.path.dirname(os.path.abspath(__file__)), "lib"))

from refer_ls.main import main

main()
