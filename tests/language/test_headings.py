"""Headings get the numbers that groff prints."""

import random
import re

import pytest

from refer_engine.language.headings import headings
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.script import Script
from refer_engine.text.source import Source
from support import need, run

MOM = ".PRINTSTYLE TYPESET\n.HEADING_STYLE 1 NUMBER\n.HEADING_STYLE 2 NUMBER\n.START\n"


def names(text, path="paper", **included):
    sources = {name: Source(name, content) for name, content in included.items()}
    manuscript = Manuscript([Source(path, text)], lambda name, _: sources.get(name))
    return [heading.name for heading in headings(manuscript)]


@pytest.mark.parametrize(
    ("package", "text", "expected"),
    [
        (
            "ms",
            ".NH\nOne\n.LP\n.NH 2\nTwo\nlines\n.LP\n.SH\nPlain\n.LP\n.NH S 4 2\n.I Set\n.LP\n.NH 2\nOn\n.LP\n"
            ".nr H1 8\n.NH\nNine\n.LP\n.NH 0\nAgain\n.LP\n",
            ["1 One", "1.1 Two lines", "Plain", "4.2 Set", "4.3 On", "9 Nine", "1 Again"],
        ),
        (
            "ms",
            ".ds P Pascal\n.de Sec\n.NH \\\\$1\n\\\\$2\n.LP\n..\n"
            '.Sec 1 "On \\*P"\n.ig\n.NH\nNo\n..\n.Sec 2 In\n',
            ["1 On Pascal", "1.1 In"],
        ),
        (
            "me",
            '.sh 1 One\n.sh 2 "Two words"\n.uh Plain\n.sh 3 Set 4 5 6\n.sh 1 Five\n.sh 3 Deep\n',
            ["1 One", "1.1 Two words", "Plain", "4.5.6 Set", "5 Five", "5.1.1 Deep"],
        ),
        (
            "mm",
            '.H 1 One\n.P\na\n.HU Plain\n.P\na\n.H 2 "Two words"\n.P\na\n.H 1 Next\n.P\na\n',
            ["1 One", "Plain", "1.2 Two words", "2 Next"],
        ),
        (
            "mom",
            f'{MOM}.HEADING 1 "One"\n.PP\na\n.HEADING 2 NAMED id "Two" "lines"\n.PP\na\n.HEADING 3 "Plain"\n',
            ["1 One", "1.1 Two", "Plain"],
        ),
        ("man", ".TH A 1\n.SH SEE ALSO\n.SS\nNext line\nText\n", ["SEE ALSO", "Next line"]),
    ],
)
def test_headings_are_as_groff_prints_them(package, text, expected):
    found = names(text, f"paper.{package}")
    assert [name[: len(start)] for name, start in zip(found, expected, strict=True)] == expected
    page = run(need("groff", "groff"), f"-{package}", "-a", stdin=text.encode()).stdout.decode()
    # A name in angle brackets is that of a special character, such as mom's space after a number.
    printed = re.sub(r"<[^>]*>|\W", "", page)
    for name in expected:
        assert name.replace(" ", "").replace(".", "") in printed


def test_numbers_run_on_through_included_files():
    book = ".so one\n.NH\nBetween\n.so two\n.so one\n"
    found = names(book, one=".NH\nCaf\\('e\n", two='.NH 2\n\\fBLast\\fP \\" note\n.so two\n')
    assert found == ["1 Café", "2 Between", "2.1 Last"]


def test_an_unfinished_definition_hides_no_heading():
    assert names(".de X\n.NH\nOne\n.PP\n") == ["1 One"]


def test_reading_after_an_edit_gives_what_a_fresh_reading_does():
    chance = random.Random(1)
    parts = [
        ".PP\n",
        "Text " * 40 + "\n",
        ".if n \\{\\\n",
        ".\\}\n",
        "a\\\n",
        ".de X\n",
        "..\n",
        "\\",
        "\n",
        ".",
    ]
    text = "".join(chance.choices(parts, k=1500))
    script = Script(Source("a", text))
    for _ in range(150):
        edges = [sum(len(piece.text) for piece in script.pieces[:n]) for n in range(len(script.pieces) + 1)]
        at = max(chance.choice(edges) + chance.randint(-2, 2), 0)
        text = text[:at] + chance.choice(["", *parts]) + text[at + chance.choice([0, 1, 30]) :]
        earlier, script, fresh = script, Script(Source("a", text), script.pieces), Script(Source("a", text))
        assert script.calls(script.names) == fresh.calls(fresh.names)
        assert len(set(script.pieces) - set(earlier.pieces)) <= 4
