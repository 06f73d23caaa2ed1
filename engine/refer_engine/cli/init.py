"""refer-ls init: a short paper with one citation, and all that it needs to build."""

import os
import shlex

from refer_engine.cli.arguments import parser_for
from refer_engine.document.settings import is_style_file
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
    parser.add_argument(
        "--style", default="", metavar="NAME", help="a CSL style, such as apa, or a .csl file"
    )
    options = parser.parse_args(arguments)
    style = _usable_style(options.style, options.folder) if options.style else ""
    for path in create_files(options.folder, starter_files(options.macros, style)):
        print(f"wrote {path}")
    make = shlex.join(["make", "-C", options.folder]) if options.folder else "make"
    print(f"Run {make} for paper.pdf.")
    return 0


def _usable_style(style: str, folder: str) -> str:
    """As the new refer.toml must name it. Raises StyleError, so that no project is made that cannot build."""
    from refer_engine.styles.samples import style_sample

    style_sample(style)
    return os.path.relpath(style, folder or ".") if is_style_file(style) else style
