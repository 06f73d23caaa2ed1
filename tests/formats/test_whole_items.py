"""A record gives back the item that it was made from."""

import json

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from refer_engine.checks.records import record_findings
from refer_engine.database.fields import parse_fields
from refer_engine.database.records import Database
from refer_engine.editing.field_help import field_meaning
from refer_engine.formats.export import write_records
from refer_engine.formats.model.variables import DATE_VARIABLES, REPORT_NUMBER, ROLES, TEXT_VARIABLES, TYPES
from refer_engine.formats.translation import translate
from refer_engine.output.readable import readable_reference
from refer_engine.text.source import Source


def record_of(item):
    database, problems = translate(Source("f", json.dumps([item])), "csl-json")
    assert problems == []
    assert database.text.isascii()
    return database.text


def item_in(record):
    (item,) = json.loads(write_records([parse_fields(record)], "csl-json"))
    return item


# Among them is all that the record's own spellings could be mistaken for.
WORDS = (
    "tide", "Über", "中文", "2", "2nd edition", "Technical report", "Thesis", "Patent", "no. 2", "%X", "%K",
    "=", "a,", ".5", "'t", "C:\\dir", "~5", "x^2", "R&D", "a<b", '"q"', "{b}", "doi:10.1/x", "10.1/x",
    "https://example.org/~a_b", "Cited By: 2", "0026-9255", "Translated by Ann Quill", "10\xa0km",
    "<i>Homo</i>", "H<sub>2</sub>O", "10<sup>−3</sup>", '<span class="nocase">pH</span>',
    '<span style="font-variant:small-caps;">ad</span>', "<b><i>both</i></b>",
)  # fmt: skip
texts = st.lists(st.sampled_from(WORDS), min_size=1, max_size=3).map(" ".join)
SPECIAL_TEXTS = {
    "page": st.sampled_from(["7", "151-157", "iv-x, 3", "e1042"]),
    "DOI": st.sampled_from(
        ["10.1/x", "10.1002/(SICI)1097-4571(199806)49:8<693::AID-ASI4>3.0.CO;2-0", "none"]
    ),
    "URL": st.sampled_from(
        [
            "https://example.org/~a_b",
            "https://doi.org/10.1/x",
            "https://example.org/~quill/it's/a_long-path/with%20all.html?kinds=of&punctuation#end",
        ]
    ),
    "citation-key": st.sampled_from(["k1", "quill:2001", "two words"]),
    "id": st.sampled_from(["k1", "http://example.org/items/7", "an id", "é#1"]),
}
people = st.one_of(
    st.fixed_dictionaries({"literal": st.sampled_from(["IEEE", "Bell Labs", "Ink, Inc.", "others"])}),
    st.fixed_dictionaries(
        {"family": st.sampled_from(["Li", "Gödel", "Brinch Hansen", "van Gogh", "hooks", "Jr.", "A, B"])},
        optional={
            "given": st.sampled_from(["Ann", "A. B.", "Émile", "bell", "Ludwig van", "Ed"]),
            "suffix": st.sampled_from(["Jr.", "III", "PhD", "ed."]),
            "dropping-particle": st.sampled_from(["von", "De"]),
            "non-dropping-particle": st.sampled_from(["de la", "Van", "d’"]),
            "comma-suffix": st.just(True),
        },
    ),
)
date_parts = st.sampled_from([[2019], [1975, 3], [1975, 3, 5], [1975, 4, 2], [950], [-44, 3, 15], [12]])
dates = st.one_of(
    st.fixed_dictionaries({"literal": st.sampled_from(["in press", "1999", "Spring 1999", "about 1850?"])}),
    st.fixed_dictionaries(
        {"date-parts": st.lists(date_parts, min_size=1, max_size=2) | st.just([[1988], [0]])},
        optional={"season": st.sampled_from([2, "Michaelmas"]), "circa": st.just(True)},
    ),
)
VARIABLES = {
    **{name: SPECIAL_TEXTS.get(name, texts) for name in TEXT_VARIABLES if name != REPORT_NUMBER},
    **dict.fromkeys(ROLES, st.lists(people, min_size=1, max_size=3)),
    **dict.fromkeys(DATE_VARIABLES, dates),
    "categories": st.just(["a", "b"]),
    "custom": st.just({"read": True, "shelf": {"row": 3}}),
}
# These share the printed fields, so their combinations matter most.
PRINTED = (
    "author", "editor", "translator", "issued", "accessed", "container-title", "volume-title", "publisher",
    "collection-title", "collection-number", "issue", "number", "genre", "edition", "note", "DOI", "URL",
    "keyword", "citation-key", "abstract", "annote", "ISBN", "event-title", "archive", "archive_location",
)  # fmt: skip
COMMON_TYPES = ("article-journal", "book", "chapter", "paper-conference", "report", "thesis", "webpage")


@st.composite
def items(draw):
    names = draw(st.sets(st.sampled_from(PRINTED), max_size=12))
    names |= draw(st.sets(st.sampled_from(sorted(VARIABLES)), max_size=4))
    item = {name: draw(VARIABLES[name]) for name in sorted({"id", *names})}
    return item | {"type": draw(st.sampled_from(COMMON_TYPES) | st.sampled_from(TYPES))}


def merged_tags(item):
    """Two words in one font come back under one pair of tags, or two."""
    text = json.dumps(item, sort_keys=True)
    for opening, closing in [("<b><i>", "</i></b>"), ("<i>", "</i>")]:
        text = text.replace(f"{closing} {opening}", " ")
    return json.loads(text)


@settings(max_examples=400, phases=[Phase.generate])
@given(items())
def test_csl_json_to_refer_and_back_keeps_every_variable(item):
    record = record_of(item)
    assert merged_tags(item_in(record)) == merged_tags(item), record


@pytest.mark.parametrize("name", VARIABLES)
def test_each_variable_alone(name):
    values = {
        **{role: [{"family": "Quill", "given": "Ann"}] for role in ROLES},
        **{variable: {"date-parts": [[2024, 3, 5]]} for variable in DATE_VARIABLES},
    }
    item = {"id": "k", "type": "book", name: values.get(name, "7")}
    assert item_in(record_of(item)) == item


def test_a_detail_gives_way_to_an_edited_field():
    item = {
        "author": [{"family": "van Gogh", "given": "Vincent"}],
        "issued": {"date-parts": [[1975], [1977]]},
    }
    record = record_of(item)
    assert "%Y author" in record and "%Y issued" in record
    edited = item_in(record.replace("%A Vincent", "%A Theo").replace("%D 1975\\[en]1977", "%D 1980"))
    assert edited["author"] == [{"family": "Gogh", "given": "Theo", "non-dropping-particle": "van"}]
    assert edited["issued"] == {"date-parts": [[1980]]}


def test_a_reworded_phrase_becomes_the_note():
    record = record_of({"type": "book", "edition": "2", "DOI": "10.1/x"})
    item = item_in(record.replace("2nd edition", "Second, revised edition"))
    assert (item["edition"], item["note"], item["DOI"]) == ("2", "Second, revised edition", "10.1/x")


def test_a_private_note_stays_private():
    assert item_in("%T Tides\n%Y note: lent to Ann\n%Y x = 1\n%K k") == {
        "id": "k",
        "type": "document",
        "title": "Tides",
    }


def test_the_letters_of_mom_are_read():
    item = item_in("%T Tides\n%I Quoin\n%e 2nd\n%l Simon Ward\n%d 1781\n%a 5 May 2020\n%u http://a.org\n%K k")
    assert item == {
        "id": "k",
        "type": "book",
        "title": "Tides",
        "publisher": "Quoin",
        "edition": "2nd",
        "translator": [{"family": "Ward", "given": "Simon"}],
        "original-date": {"date-parts": [[1781]]},
        "accessed": {"date-parts": [[2020, 5, 5]]},
        "URL": "http://a.org",
    }


def test_the_editor_explains_each_line_and_warns_of_none():
    item = {
        "id": "k",
        "type": "webpage",
        "title": "x<sup>2</sup> in H<sub>2</sub>O",
        "translator": [{"family": "Ward", "given": "Simon"}, {"family": "Li", "given": "Bo"}],
        "edition": "2",
        "ISBN": "0-19-853453-1",
        "URL": "https://example.org/~a",
        "abstract": "Wet.",
        "language": "en",
        "custom": {"ris.AD": ["Leith"]},
    }
    (record,) = Database(Source("f", record_of(item)))
    assert record_findings(record) == []
    meanings = {f"%{field.name}{field.text}": field_meaning(field) for field in record.fields}
    assert not any("Not a standard" in meaning for meaning in meanings.values())
    assert meanings["%Y language = en"].startswith("Language of the work")
    assert meanings["%Y ris.AD = Leith"].startswith("The field AD of the RIS entry")
    assert "".join(run.text for run in readable_reference(record.fields)) == (
        "x² in H₂O. 2nd edition, translated by Simon Ward and Bo Li, https://example.org/~a"
    )
