"""The argument parser of the commands that are ours alone."""

import os
from argparse import ArgumentParser, ArgumentTypeError

from refer_engine.cli.encodings import ENCODING_HELP, option_codec
from refer_engine.cli.running import version
from refer_engine.text.paths import relative_path
from refer_engine.text.source import InputError


def parser_for(name: str, description: str) -> ArgumentParser:
    parser = ArgumentParser(prog=f"refer-ls {name}", description=description)
    parser.add_argument("--version", action="version", version=version(name))
    return parser


def add_encoding_option(parser: ArgumentParser) -> None:
    """Its value is the name of Python's codec."""
    parser.add_argument("--encoding", type=_codec, metavar="NAME", help=ENCODING_HELP)


def _codec(name: str) -> str | None:
    try:
        return option_codec(name)
    except InputError as error:
        raise ArgumentTypeError(error.cause) from None


def shown(path: str) -> str:
    """A path as its user would type it: from the current folder, if that is no detour."""
    relative = relative_path(path)
    return path if relative.startswith(os.path.join("..", "..", "")) else relative
