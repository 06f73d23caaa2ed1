"""The argument parser of the commands that are ours alone."""

import os
from argparse import ArgumentParser

from refer_engine.cli.running import version


def parser_for(name: str, description: str) -> ArgumentParser:
    parser = ArgumentParser(prog=f"refer-ls {name}", description=description)
    parser.add_argument("--version", action="version", version=version(name))
    return parser


def shown(path: str) -> str:
    """A path as its user would type it: from the current folder, if that is no detour."""
    relative = os.path.relpath(path)
    return path if relative.startswith(os.path.join("..", "..", "")) else relative
