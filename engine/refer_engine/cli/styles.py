"""refer-ls styles: find the name of a CSL style."""

from refer_engine.cli.arguments import parser_for
from refer_engine.cli.running import complain
from refer_engine.styles.catalog import COMMON_STYLES, catalog_entry, find_styles, style_names


def command(arguments: list[str]) -> int:
    parser = parser_for("styles", "Find citation styles for refer --style, or for style in refer.toml.")
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="of a style's name or title; with none, the common styles"
    )
    parser.add_argument("--all", action="store_true", help="list every style")
    options = parser.parse_args(arguments)
    if options.words or options.all:
        entries = find_styles(options.words)
    else:
        entries = [catalog_entry(name) for name in COMMON_STYLES]
    if not entries:
        complain("refer-ls styles", f"no style has all of these words: {' '.join(options.words)}")
        return 1
    width = min(40, max(len(entry.name) for entry in entries))
    for entry in entries:
        print(f"{entry.name:<{width}}  {entry.form:<11}  {entry.title}")
    if not options.words and not options.all:
        print(f"\nThere are {len(style_names()):,} styles: give words of a journal or publisher to find one.")
    return 0
