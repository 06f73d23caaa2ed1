"""refer-ls init: a short paper with one citation, and all that it needs to build."""

import shlex

from refer_engine.cli.arguments import parser_for
from refer_engine.starters.creating import create_files
from refer_engine.starters.files import MACRO_PACKAGES, starter_files


def command(arguments: list[str]) -> int:
    parser = parser_for("init", "Start a paper, with its database, refer.toml and a Makefile.")
    parser.add_argument(
        "folder", nargs="?", default="", metavar="FOLDER", help="made if need be; by default this one"
    )
    parser.add_argument(
        "--macros", choices=MACRO_PACKAGES, default="ms", help="the macro package (default ms)"
    )
    options = parser.parse_args(arguments)
    for path in create_files(options.folder, starter_files(options.macros)):
        print(f"wrote {path}")
    make = shlex.join(["make", "-C", options.folder]) if options.folder else "make"
    print(f"Run {make} for paper.pdf.")
    return 0
