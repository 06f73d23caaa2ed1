"""The data files name what groff has."""

import re
import string
from pathlib import Path

import pytest

from refer_engine.language.installed import installed_names
from refer_engine.language.vocabulary import TROFF, NameKind, described, packages_with, terms
from refer_engine.troff.characters import special_characters
from support import need, run

# Some names are defined only once the text has begun.
BEGINNINGS = {
    TROFF: "",
    "ms": ".NH\nA\n.NH 2\nB\n.LP\n",
    "man": ".TH A 1\n",
    "me": ".pp\n",
    "mm": ".COVER\n",
    "mom": ".PRINTSTYLE TYPESET\n.START\n",
}


def failing(condition, names, owner=TROFF):
    """The names for which one of groff's conditions is false."""
    tests = "".join(f".if !{condition} {name} .tm lacks {name}\n" for name in names)
    options = [] if owner == TROFF else [f"-{owner}"]
    done = run(need("groff", "groff"), "-z", *options, stdin=f"{BEGINNINGS[owner]}{tests}".encode())
    return re.findall(r"^lacks (.*)", done.stderr.decode(), re.M)


def old_names(owner, kind):
    terms = described(owner, kind).values()
    return [term.name for term in terms if not re.search("(Since|Until) groff", term.meaning)]


@pytest.mark.parametrize("owner", BEGINNINGS)
def test_groff_has_every_name_that_is_described(owner):
    names = old_names(owner, NameKind.MACRO) + old_names(owner, NameKind.STRING)
    assert failing("d", [*names, "invented"], owner) == ["invented"]
    # From 1.23 on, man reads FT but gives it no value.
    assert failing("r", old_names(owner, NameKind.REGISTER), owner) in ([], ["FT"])


def test_groff_has_every_font_and_special_character():
    # These two are no files: P is the previous font, and CW is translated to CR.
    assert set(failing("F", described(TROFF, NameKind.FONT))) <= {"P", "CW"}
    assert failing("F", [f"{family}R" for family in described(TROFF, NameKind.FAMILY)]) == []
    assert len(failing("c", [f"\\[{name}]" for name in special_characters()])) < 5


def test_every_request_is_described():
    """A request's name is among the words in the program, or is the end of one."""
    words = re.findall(rb"[a-z0-9]{2,12}(?=\0)", Path(need("troff", "groff-base")).read_bytes())
    candidates = {word[start:].decode() for word in words for start in range(len(word) - 1)}
    requests = candidates - set(failing("d", sorted(candidates)))
    assert len(requests) > 150
    version = run(need("groff", "groff"), "--version").stdout.decode()
    if "version 1.22" in version or "version 1.23" in version:
        # These two serve groff's own HTML driver, and its manual leaves them out. `locale` is a string.
        assert requests - described(TROFF, NameKind.MACRO).keys() <= {"tag", "taga", "locale"}


def test_every_escape_is_described():
    unknown = set(string.ascii_letters + string.punctuation) - described(TROFF, NameKind.ESCAPE).keys()
    text = "".join(f"a\\{character}\n" for character in sorted(unknown))
    messages = run(need("groff", "groff"), "-z", "-wescape", stdin=text.encode()).stderr.decode()
    assert messages.count("escape character") == len(unknown)


def test_the_installed_groff_supplies_the_other_names():
    need("groff", "groff")
    assert terms("mom", NameKind.MACRO)["DROPCAP_GUTTER"].meaning == ""
    assert "Sh" in installed_names("mdoc")["macro"]
    assert not [name for name in terms("ms", NameKind.MACRO) if "@" in name or "*" in name]
    assert packages_with("HEADING", NameKind.MACRO) == ["mom"]
