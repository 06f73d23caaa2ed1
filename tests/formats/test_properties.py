import json
from contextlib import suppress

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from refer_engine.checks.foreign import pasted_entries
from refer_engine.database.dates import MONTHS
from refer_engine.database.fields import parse_fields
from refer_engine.database.records import ATT_LAYOUT, Database
from refer_engine.formats.detect import TRANSLATED, detect_format
from refer_engine.formats.export import FORMATS, write_records
from refer_engine.formats.refer.reader import item_of
from refer_engine.formats.translation import translate
from refer_engine.text.source import InputError, Source
from refer_engine.troff.escapes import literal, to_runs, to_unicode


def pieces(*parts, size=8):
    return st.lists(st.sampled_from(parts), min_size=1, max_size=size).map("".join)


texts = (
    pieces(
        *'abXY19 %&$#_{}\\~^<>|"@=,.-()/:!?öŁőßαΩЖ中–—“”½→', " and ", "UNIX", "\\input", "Markov", "ER  - "
    )
    .map(lambda text: " ".join(text.split()))
    .filter(bool)
    .map(literal)
)
surnames = st.sampled_from(["Li", "G\\(:odel", "de\\0Souza", "Brinch\\0Hansen", "O'Neil", "Толстой", "A{b"])
givens = st.sampled_from(["", "A. B. ", "\\('Emile ", "Jean-Paul ", "Ludwig van ", "bell ", "Š. and "])
names = st.builds("{}{}{}".format, givens, surnames, st.sampled_from(["", ", Jr.", ", III"])).filter(
    lambda name: not name.startswith("Brinch")  # Tied words with nothing before them are an organization.
)
dates = st.builds(
    "{}{}".format,
    st.sampled_from(["", "Spring ", "March 5, ", *(f"{month} " for month in MONTHS)]),
    st.integers(1000, 2100),
)


@st.composite
def records(draw):
    lines = [("A", name) for name in draw(st.lists(names, max_size=3))]
    optional = dict.fromkeys("JBSVNRICOLX" + "Q" * (not lines), texts) | {
        "E": names,
        "D": dates | st.just("in press"),
        "P": st.sampled_from(["7", "151-157", "iv-x, 3"]),
        "U": st.just("https://example.org/~a_b%20c#d"),
    }
    keywords = st.sampled_from(["key", "two words, and more\n%K k:1"])
    lines += draw(st.fixed_dictionaries({"T": texts, "K": keywords}, optional=optional)).items()
    return parse_fields("".join(f"%{name} {value}\n" for name, value in lines))


def meaning(fields, format):
    """The item, without the differences that a format cannot tell."""
    item = item_of(fields)
    texts = {variable: to_unicode(text) for variable, text in item.texts.items()}
    if format == "bibtex" and "collection-number" in texts:
        texts["issue"] = texts.pop("collection-number")
    if format == "csl-json" and "report-number" in texts:
        texts["number"] = texts.pop("report-number")
    if format == "ris":
        texts.pop("report-number", None)
        if "abstract" in texts:
            texts["annote"] = texts.pop("abstract")
    return item.type, item.key, item.people, item.dates, texts


def round_trip(fields, format):
    text = write_records([fields], format)
    assert detect_format(text) == format
    database, problems = translate(Source("f", text), format)
    assert problems == [], text
    return next(iter(database)).fields


@pytest.mark.parametrize("format", ["bibtex", "ris", "csl-json"])
@settings(max_examples=100, phases=[Phase.explicit, Phase.generate])  # Shrinking a record takes minutes.
@example(fields=parse_fields("%J j\n%N 5\n%R 5\n%K k"))
@given(fields=records())
def test_round_trips_keep_every_mapped_field(format, fields):
    assert meaning(round_trip(fields, format), format) == meaning(fields, format)


@pytest.mark.parametrize("format", ["bibtex", "csl-json"])
def test_fonts_and_links_survive_any_number_of_trips(format):
    fields = parse_fields("%T a \\fIb\\fP \\fBc\\fP\n%O Note, doi:10.1/x\n%U http://a\n")
    back = round_trip(fields, format)
    assert to_runs(back.get("T")) == to_runs(fields.get("T"))
    assert round_trip(back, format) == back


@settings(max_examples=4, phases=[Phase.generate])
@given(st.lists(records(), min_size=40, max_size=40))
def test_bibtex_accepts_whatever_we_write(bibtex, batch):
    lines = bibtex(write_records(batch, "bibtex"))
    assert sum(line.startswith("@") for line in lines) == len(batch)
    assert sum(line.startswith("name ") for line in lines) == sum(len(f.all("A") + f.all("Q")) for f in batch)


def check_any_text(text):
    source = Source("f", text)
    pasted_entries(Database(source))
    for passing in (False, True):
        with suppress(InputError):
            database, problems = translate(source, detect_format(source.text), passing=passing)
            assert all(0 <= problem.offset <= len(source.text) for problem in problems)
            if database.format in TRANSLATED:
                assert list(database.origins) == sorted(database.origins)
                assert len(list(database)) == len(database.origins) // 2
                assert len(Database(source, ATT_LAYOUT, text=database.text)) == len(database)
                assert passing or database.text.isascii()
                assert not any(line[:1] in (".", "'") for line in database.text.split("\n"))
            for format in FORMATS:
                write_records([record.fields for record in database], format).encode()


ODD = (
    *"{}\"\\,=#%@()~$^_-/.'<>[]: \n\t\x0c\x85\u2028\u0301\udc81é²",
    "\n\n",
    "and",
    " and ",
    "1999",
    "a",
    "B",
)
TEX = (*ODD, "\\emph", "\\'", "\\c ", "\\url", "\\href", "\\em ", "\\frac", "\\(", "\\sqrt", "crossref", "k")
bibtex_values = pieces(*TEX, "{a}", size=5).map("{{{}}}".format) | st.sampled_from(["12", "Jan", "none"])
SYNTAX = (
    *ODD, "\n@book{k,", "\n@string{", "title=", "author={", "date={", "crossref=k", "\nTY  - JOUR\n",
    "\nER  - ", "\nAU  - ", "\nDA  - ", "\nUK  - ", "\nTY", '{"id":', '"title":"', "\n%0 Book", "\n%A ",
    "\n%D ", "\n%8 ", "\n%K ", "\n%", "\\f", "\\*", "\\0", "\\o'", "\n%Y author = ", "\n%Y issued = ",
    "\n%Y type = ", "\n%Y editor = %A", "\n%? ", "\nFAU - ", "\nPG  - ", "\nAU ", "\nPD ", "\nER", "<sub>",
    "</sub>", "&#",
)  # fmt: skip


@settings(max_examples=600)
@given(
    st.sampled_from(["", "@misc{k,", "TY  - JOUR\n", "[{", "%0 Book\n", "%T x\n", "PMID- 1\n", "PT J\n"]),
    pieces(*SYNTAX, size=25),
)
def test_no_text_crashes_a_reader(start, rest):
    check_any_text(start + rest)


@settings(max_examples=400)
@given(
    st.sampled_from(["author", "title", "date", "month", "url", "keywords", "pages"]), pieces(*TEX, size=12)
)
def test_no_tex_crashes_the_bibtex_reader(name, value):
    check_any_text(f"@book{{k, {name} = {{{value}}}}}")


@settings(max_examples=300)
@given(st.lists(st.tuples(st.sampled_from(["title", "Note", "year"]), bibtex_values), max_size=3))
def test_the_short_cut_for_regular_entries_agrees_with_bibtexparser(fields):
    entry = "@Book{k," + ",".join(f"\n {name} = {value}" for name, value in fields) + "}"

    def read(text):
        database, problems = translate(Source("f", f"@misc{{first,}}\n{text}"), "bibtex")
        return database.text, [problem.message for problem in problems]

    assert read(entry) == read(" " + entry)  # An indented entry is not regular.


JSON_NAMES = st.sampled_from(
    [
        "id",
        "type",
        "author",
        "issued",
        "title",
        "keyword",
        "family",
        "given",
        "literal",
        "date-parts",
        "season",
    ]
)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | pieces(*ODD, "\ud800", "\0", "<i>", "</i>"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(JSON_NAMES, inner, max_size=3),
    max_leaves=8,
)


@settings(max_examples=200)
@given(st.dictionaries(JSON_NAMES, json_values, max_size=4))
def test_no_json_crashes_the_csl_reader(item):
    check_any_text(json.dumps([item]))
