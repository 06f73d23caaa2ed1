"""An edited file in another format gives what it would give afresh, for the work of the changed entries."""

import random

import pytest

from refer_engine.formats import collector
from refer_engine.formats.bibtex import reader
from refer_engine.formats.collector import EntryMemory
from refer_engine.formats.refer.writer import record_text
from refer_engine.formats.translation import translate
from refer_engine.search.loader import DatabaseLoader
from refer_engine.search.translated import translation_findings
from refer_engine.text.source import InputError, Source

BIBTEX = [
    "@string{pub = {Acme}}",
    "@string{pub = {Zenith}}",
    '@string{both = pub # " and Sons"}',
    "@string{jan = {Winter}} @misc{second, title = {On the same line}, month = jan}",
    "@book{one,\n  title = {One},\n  publisher = pub,\n  month = jan,\n  year = 1999\n}",
    "@book{ONE, title = {Another}, year = 2001, odd = {x}, other = {y}}",
    "@book{one, title = {Another}, year = 2001, other = {y}, odd = {x}}",
    "@book{two, title = {Caf\\'e \\unknown}, publisher = both, xdata = {place}}",
    "@xdata{place, address = {Oslo}}",
    "@xdata{place, address = {Lima}, crossref = {part}}",
    "@inbook{part, title = {Part}, crossref = {one}}",
    "@inbook{deep, crossref = {part}, author = {Åse Berg}}",
    "@misc{title = {No key} note = pub}",
    "@misc{open, title = {never closed,",
    "@misc{empty,}",
    "% @misc{hidden, title = {Hidden}}",
    "@comment{\n@misc{inside, title = {Inside}}\n}",
]
RIS = [
    "TY  - JOUR\nTI  - One\nAU  - Berg, Åse\nER  - ",
    "TY  - BOOK\nTI  - Two\nID  - two\nER  - ",
    "TY\xa0 - BOOK\nTI  – Copied\nER  - ",
    "TY  - BOOK\nTI  - Cut short",
    "TY  - GEN\nER  - ",
    "AU  - Stray, A.",
]
WEB_OF_SCIENCE = ["PT J\nAU Berg, A\nTI One\nER", "PT B\nTI Two\nPY 1999\nER", "PT J\nTI Cut short"]


def outcome(text, format, memory=None):
    try:
        database, problems = translate(Source("f", text), format, memory=memory)
    except InputError as error:
        return str(error)
    return database.text, list(database.origins), problems


def edit(rng, entries, choices):
    at = rng.randrange(len(entries))
    entry = entries[at]
    cut = rng.randrange(len(entry) + 1)
    match rng.choice(["insert", "replace", "move", "type", "erase"]):
        case "insert":
            entries.insert(at, rng.choice(choices))
        case "replace":
            entries[at] = rng.choice(choices)
        case "move":
            entries.insert(rng.randrange(len(entries)), entries.pop(at))
        case "type":
            entries[at] = entry[:cut] + rng.choice('x{}",@%#\n') + entry[cut:]
        case "erase":
            entries[at] = entry[:cut] + entry[cut + 1 :]


@pytest.mark.parametrize(
    ("format", "choices"), [("bibtex", BIBTEX), ("ris", RIS), ("web-of-science", WEB_OF_SCIENCE)]
)
def test_any_edits_give_the_same_as_translating_afresh(format, choices):
    for seed in range(20):
        rng, memory = random.Random(seed), None
        entries = rng.choices(choices, k=10)
        for _ in range(15):
            edit(rng, entries, choices)
            text, memory = "\n".join(entries), EntryMemory(memory)
            assert outcome(text, format, memory) == outcome(text, format), f"seed {seed}"


def test_the_limit_on_strings_follows_the_edits():
    strings = "@string{s = {" + "x" * 2000 + "}}\n@string{t = " + " # ".join("s" * 100) + "}\n"
    entries = [f"@misc{{k{n}, title = {{T}}, odd = t}}\n" for n in range(5)]
    memory, broken = None, []
    for first in (1, 0, 1):
        text, memory = strings + "".join(entries[first:]), EntryMemory(memory)
        found = outcome(text, "bibtex", memory)
        assert found == outcome(text, "bibtex")
        broken.append(len(found[2]))
    assert broken == [0, 1, 0]


@pytest.mark.parametrize(
    ("entries", "old", "new", "keys"),
    [
        (BIBTEX, "{Part}", "{Piece}", ["part", "deep"]),
        (BIBTEX, "Zenith", "Nadir", ["one", "", "two", "part", "deep"]),
        (BIBTEX, "Oslo", "Bergen", ["two"]),
        (BIBTEX, "{never closed,", "{closed}}", ["open"]),
        (RIS, "Two", "Three", ["two"]),
    ],
)
def test_the_loader_translates_only_what_an_edit_changes(monkeypatch, entries, old, new, keys):
    translated = []

    def noting(item):
        translated.append(item.key)
        return record_text(item)

    def opened(loader, text):
        source = Source("refs", text)
        loader.files.open_buffer(source)
        database = loader.indexed(source).database
        return database.text, [(found.span.start, found.message) for found in translation_findings(database)]

    loader, text = DatabaseLoader(), "\n".join(entries)
    before = opened(loader, text)
    afresh = opened(DatabaseLoader(), text.replace(old, new))
    monkeypatch.setattr(reader, "record_text", noting)
    monkeypatch.setattr(collector, "record_text", noting)
    assert opened(loader, text.replace(old, new)) == afresh != before
    assert translated == keys
