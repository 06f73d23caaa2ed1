"""refer-ls rule: what a diagnostic code means."""

from difflib import get_close_matches

from refer_engine.cli.arguments import parser_for
from refer_engine.cli.running import complain, write
from refer_engine.rules.describing import describe, tables
from refer_engine.rules.registry import RULES


def command(arguments: list[str]) -> int:
    parser = parser_for("rule", "Explain a diagnostic code, or list them all.")
    parser.add_argument("code", nargs="?", metavar="CODE")
    parser.add_argument("--markdown", action="store_true", help="write all the rules as tables")
    options = parser.parse_args(arguments)
    if options.markdown:
        text = tables()
    elif options.code is None:
        text = "".join(f"{rule.code:<26}{rule.severity}\n" for rule in RULES.values())
    elif options.code in RULES:
        text = describe(RULES[options.code])
    else:
        nearest = get_close_matches(options.code, RULES, n=1)
        advice = f"did you mean '{nearest[0]}'?" if nearest else "refer-ls rule lists them"
        complain("refer-ls rule", f"there is no code '{options.code}'; {advice}")
        return 2
    write(text.encode())
    return 0
