"""Random databases, documents and options, for comparing our refer with GNU's.

The options -t and one-argument join-authors are left out: GNU refer rejects them, against its manual.
"""

import re

NAMES = [
    "Ada Byron", "A. Byron", "Alan M. Turing", "Sara Turing", "Jean-Paul Sartre", "Guy L. Steele, Jr.",
    "John von Neumann", "Ludwig van\\0Beethoven", "Plato", "Ronald MacDougal Smith", "Kurt Go\\*:del",
    "Ren\\('e Descartes", "B.W. Kernighan", "\\('Emile Borel", "Carl Gau\\(ss", "Grace Hopper, (ed.)",
    "Flann O'Brien", "S\\[/o]ren Kierkegaard", "e e cummings", "Daniel P.\\& Friedman",
]  # fmt: skip
WORDS = [
    "computing", "computable", "computer", "machinery", "numbers", "theory", "games", "logic", "C", "UNIX",
    "typesetting", "typeset", "\\fIitalic\\fP", "M/M/1", "queue,", "of", "the", "on", "and", "time-sharing",
    "42",
]  # fmt: skip
DATES = ["1936", "1950", "1950", "March 1950", "Oct. 4, 1950", "2024", "in press", "Spring 68", "1978-79"]
OPTIONS = [
    "-a", "-a1", "-a2", "-b", "-cA", "-cAT", "-C", "-e", "-f7", "-iKO", "-k", "-kK", "-l", "-l3", "-l,2",
    "-l2,2", "-n", "-P", "-S", "-s", "-sA+T", "-sD", "-sTA2",
]  # fmt: skip
COMMANDS = [
    "abbreviate A", 'abbreviate AE . " " ". " ""', "no-abbreviate", "abbreviate-label-ranges",
    "abbreviate-label-ranges \\(en", "accumulate", "accumulate", "no-accumulate", "annotate",
    "annotate O NOTE", "articles on the", 'bracket-label " [" ] "; "', 'bracket-label """" """" ,',
    "capitalize A", "capitalize JE", "date-as-label D.+yD.y%a*D.-y", "discard KL", "no-discard",
    'et-al " and others" 1 2', "no-et-al", 'join-authors " & " "/"', 'join-authors " and " "; " "; and "',
    "no-label-in-reference", "no-label-in-text", "move-punctuation", "reverse A1", "reverse AE",
    "search-ignore KO", "no-search-ignore", "search-truncate 4", "no-search-truncate",
    'separate-label-second-parts "/"', "short-label D.y%a*", "short-label <''>D.y", "sort A+", "sort A+D",
    "sort T", "sort .", "sort DA2", "sort JE+", "no-sort", "sort-adjacent-labels", "sort-adjacent-labels",
    "label \"@<' '>D.y%a*\"", "label \"(A.n|Q)<', '>(D.y|D)\"", "label @", "# a comment; accumulate",
]  # fmt: skip


def expression(rng, depth=3):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(
            [
                "A",
                "A",
                "A2",
                "D",
                "D",
                "T",
                "L",
                "Q",
                "E",
                "@",
                "%1",
                "%a",
                "%A",
                "%i",
                "%I",
                "%05",
                "'x'",
                "'-'",
            ]
        )
    a, b, c = (expression(rng, depth - 1) for _ in range(3))
    postfix = rng.choice([".l", ".u", ".c", ".r", ".a", ".y", ".+y", ".-y", ".n", "+1", "+3", "-2", "*"])
    return rng.choice(
        [f"({a}){postfix}"] * 4
        + [f"{a} {b}"] * 3
        + [f"({a}|{b})", f"({a}&{b})", f"({a}?{b}:{c})", f"({a})~({b})"]
    )


def record(rng, key):
    def title():
        words = " ".join(rng.sample(WORDS, rng.randint(1, 4)))
        return rng.choice(["", "", "The ", "A ", "On ", '"']) + words + rng.choice(["", "", "?", "."])

    fields = [f"%A {n}" for n in rng.choices(NAMES, k=rng.choice((0, 1, 1, 2, 3, 5)))]
    fields.append("%T " + title() + rng.choice(["", "", "", "\n" + title(), "  "]))
    optional = [
        "%J " + title(), "%B " + title(), "%I Bell Labs", "%R CSTR 69", "%G AD-1", "%M TM-78-1",
        "%Q The Open Group", "%E " + rng.choice(NAMES), "%E " + rng.choice(NAMES), "%V 7", "%N",
        "%P " + rng.choice(["7", "7-9", "7\\(en9"]), "%L " + rng.choice(["Tur", "Tur-", "X9"]),
        "%O " + title(), "%X " + title() + "\nsecond line", "%%S\nline one\n.br\nline two", "%T " + title(),
        "%u http://example.org/a_b", "%0 Book", "%Z private remark",
    ]  # fmt: skip
    fields += rng.sample(optional, rng.randint(0, 6))
    fields += ["%D " + rng.choice(DATES)] * (rng.random() < 0.9) + ["%K " + key]
    return "\n".join(fields) + "\n"


def keywords(rng, text):
    """Words of one record, some cut short, so that search rules decide the match."""
    words = rng.choices(re.findall(r"\w+", text), k=rng.randint(1, 2))
    return rng.choice([" ", ", ", "\n"]).join(w[: rng.choice((4, 5, 6, 7, 20, 20, 20))] for w in words)


def citation(rng, records):
    key = rng.choice(list(records))
    body = rng.choice([key] * 6 + [keywords(rng, records[key])] * 3 + [""])
    body = (
        rng.choice([""] * 12 + ["# ", "[ ", "] ", "[] ", "@[] ", "#(] ", "[-# ", '"#']) * bool(body)
        + body
        + "\n" * bool(body)
    )
    if not body:
        body = record(rng, "inline")
    elif rng.random() < 0.15:
        body += rng.choice(["%P 12-14\n", "%O Reprinted.\n", "%A New Author\n"])
    opening, closing = rng.choice([("", "")] * 8 + [(" (see ", ")"), ("", ", p. 3"), ("cf. ", "")])
    return f".[{opening}\n{body}.]{closing}\n"


def commands(rng):
    lines = rng.sample(COMMANDS, rng.randint(1, 6))
    if rng.random() < 0.5:
        lines.append(f'label "{expression(rng)}"')
    if rng.random() < 0.08:
        lines.append("bibliography db")
    return ".R1\n" + rng.choice(["\n", "\n", "; "]).join(lines) + "\n.R2\n"


def make_case(rng, folder):
    records = {f"key{n}": record(rng, f"key{n}") for n in range(rng.randint(2, 9))}
    (folder / "db").write_text(rng.choice(["\n", "\n\n", " \n"]).join(records.values()))
    parts = [commands(rng)] * (rng.random() < 0.75)
    for _ in range(rng.randint(1, 8)):
        parts.append(
            rng.choice(
                ["Some text", "A sentence.", "A clause,", "Why?", ".PP\nWord", ".lf 40 other.ms\nMore"]
            )
            + "\n"
        )
        parts += [citation(rng, records) for _ in range(rng.choice((0, 1, 1, 1, 2, 4)))]
        parts += rng.choice([[]] * 12 + [[".[\n$LIST$\n.]\n"], [commands(rng)]])
    (folder / "doc.ms").write_text("".join(parts))
    options = rng.sample(OPTIONS, rng.choice((0, 0, 1, 2, 3)))
    return [*options, "-B", "db"] if rng.random() < 0.04 else [*options, "-p", "db", "doc.ms"]


# Fragments that are legal but odd, or wrong, spliced into ordinary cases by `roughen`.
ODD_TEXT = [
    "\\(:u", "\\[:U]", "\\('y", "\\(~n", "\\(,C", "\\(oe", "\\(AE", "\\[ij]", "\\(vs", "\\(vZ", "\\(oa",
    "\\(Tp", "\\(TP", "\\(-D", "\\(-d", "\\(Sd", "\\[ss]", "\\(/L", "\\(hy", "\\[en]", "\\(em", "\\(*a",
    "\\(fi", "\\*(th", "\\*[Th]", "\\*(d-", "\\*(D-", "\\*(ae", "\\*(Oe", "\\*3", "\\*8", "\\*q", "\\*'",
    "\\*[`]", "\\*.", "\\*,", "\\*v", "\\*;", "\\*/", "\\*_", "\\*o", "\\*^", "\\*~", "\\*(xx", "\\ ",
    "\\&", "\\-", "\\.", "\\\\", "\\s-2", "\\f(CW", "\\f[B]", "\\", " ", "  ", "\t", ",", ", ", ".", "-",
    "-A", "-b", "!", "?", ";", "'", '"', "Mc", "X", " de ", " 31", " 09 ", " Sept ", " 850 ", " 12345 ",
    "\n", "\n ", "\n.br\n", "\f",
]  # fmt: skip
ODD_LINES = [
    "%A", "%E", "%T", "%X", "%D", "%", "% note", "%%", "%%X macro", "%%T", "%%A one\ntwo", "%%P 1-2",
    "%%O end.", "%%D 1999", "%Ttight", "%T\ttab", "%Q", "%F clash", "%1 digit", "# comment", "%L a-",
    "%Y hidden\nmore", "%D 5 May 99",
]  # fmt: skip
ODD_COMMANDS = [
    "sort", "sort A0", "sort Q.", "sort A+.", "sort 3A", "sort X", "sort S", "discard", "discard 1",
    "capitalize", "capitalize XPO", "articles", "articles THE", "annotate T", "annotate TT",
    "annotate A B C", "annotate D", 'annotate X ""', "no-annotate", "reverse A0", "reverse E1A2",
    "reverse T", "reverse A+", "no-reverse", "abbreviate T", "abbreviate Q", "abbreviate A a b c d",
    "search-truncate", "search-truncate 0", "search-truncate x", "search-truncate 1", "search-ignore",
    "compatible", "no-compatible", "et-al x 0 0", "et-al x 1 1", 'et-al "" 1 1', "et-al x",
    "bracket-label a b", 'bracket-label "" "" ""', "label", 'label ""', "label A0", "label %x", "label A.z",
    "label (A", "label A|", "label 'open", "label 'it''s'", 'label "A . n + 1 2"', "label A.+nA.-n",
    "label D.y2", "label ()", "label <>", "label A?:T", "label %5000.u%I", "label A.n<'-'>~%a",
    "label <A<'x'>T>D", "label @.u%a", "label @*", "label A.a.r.c", "label T+0", "label T-3",
    "short-label @", "short-label (", "no-short-label", "date-as-label ''", "date-as-label %1",
    "no-date-as-label", "label-in-text", "label-in-reference", "no-move-punctuation",
    "no-sort-adjacent-labels", "no-abbreviate-label-ranges", 'abbreviate-label-ranges ""',
    "default-database", "no-default-database", "database db", "database absent", "include more",
    "include absent", "nonsense", "accumulate x", "sort \\\nT", 'join-authors "a\\\nb" c', "sort T#c",
    'sort "T"x', 'bracket-label "(" "). " "; "', "move-punctuation", "move-punctuation",
    "bibliography db db", "bibliography absent",
]  # fmt: skip
ODD_DOCUMENT = [
    ".[\n.]", ".[\n#\n.]", ".[\n\nkey1\n\n.]", ".[\n $LIST$ \n\n.]x", ".[(\n[key0\n.]).", ".[\n]key1\n.],",
    ".[x.\n[#key1\n.]", "", ".[\nkey0\n.]?", ".[\n@[] key0\n.], 5", ".[\n#@\n.]", ".[\n[\n@\n%T x\n.]",
    ".lf 7", ".lf", ".lf x", ".lf 3 a b", ".lf9 c",
    ".R1x\nsort T\n.R2x\n.R2", ".R1 x\n.R2 y", ".R2", ".]", ".so db", "end\\*.", "end\\.", "end\\(em.",
    "a\x1bb", "bell\x07", ".[\n# %T x\n.]", ".[\n%T a\n\n%D 1\n.]", ".[\nkey1\n%A\n%T\n.]",
]  # fmt: skip
ODD_OPTIONS = [
    "-R", "-ePk", "-kKe", "-bn", "-a0", "-ax", "-l0", "-l3,", "-lx", "-f007", "-fx", "-k1", "-c", "-i",
    "-Se", "-sA+.", "-nl2",
]  # fmt: skip


def roughen(rng, folder, arguments):
    """Splice oddities into the case that `make_case` wrote, and return its new arguments."""

    def spliced(text, pattern, choices, most):
        places = [match.end() for match in re.finditer(pattern, text)]
        for place in sorted(rng.sample(places, min(len(places), rng.randint(0, most))), reverse=True):
            text = text[:place] + rng.choice(choices) + text[place:]
        return text

    database = spliced(
        (folder / "db").read_text(), rf"(?m)^%[ATDEJPQO] .{{0,{rng.randint(1, 12)}}}", ODD_TEXT, 14
    )
    database = spliced(database, r"(?m)^%T .*\n", [line + "\n" for line in ODD_LINES], 3)
    document = spliced((folder / "doc.ms").read_text(), r"\n(?=\.R2)", [c + "\n" for c in ODD_COMMANDS], 2)
    document = spliced(document, r"\.R1\n", [c + "\n" for c in ODD_COMMANDS], 2)
    document = spliced(
        document, r"(?m)^(\.\].*|Word|More|Why\?)\n", [line + "\n" for line in ODD_DOCUMENT], 4
    )
    # Only keys are cited: a word next to an odd escape is one that we find, on purpose, and GNU does not.
    document = re.sub(
        r"(?m)^(\.\[.*\n[][# ]*)(?![][# ]*key|%|\$|\.|\n)[^.%]*?\n(?=[.%])", r"\1key0\n", document
    )
    (folder / "db").write_text(database)
    (folder / "doc.ms").write_text(document + rng.choice([""] * 6 + ["last", ".[\nkey1\n", ".R1\nsort"]))
    (folder / "more").write_text("sort T; reverse A\nlabel A.n")
    twice = ["doc.ms"] * (rng.random() < 0.1 and arguments[-1] == "doc.ms")
    return rng.sample(ODD_OPTIONS, rng.choice((0, 0, 1))) + arguments + twice
