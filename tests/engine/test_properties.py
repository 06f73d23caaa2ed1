import os
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from readers import READERS
from refer_engine.checks.files import check_files
from refer_engine.checks.fixes import fixes_for
from refer_engine.citing.parsed_input import BuildEnvironment, ParsedInput
from refer_engine.citing.resolver import resolve
from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT, Database
from refer_engine.dialects.dialect import Invocation, dialect_named
from refer_engine.editing.completion import complete_document
from refer_engine.editing.formatting import tidy
from refer_engine.project.config import Config
from refer_engine.project.workspace import Workspace
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import AttRule, GnuRule, exact_terms, folded_haystack, folded_terms, holds
from refer_engine.search.scope import SearchScope
from refer_engine.text.findings import Edit, edited
from refer_engine.text.source import Source
from samples import cite, paper


def text_of(*pieces, most=30):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


WORDS = [
    "wirth",
    "li",
    "Gödel",
    "G\\(:odel",
    "godel",
    "typeset",
    "typesetting",
    "1971",
    "猫",
    "である",
    "\\fIx\\fP",
    "o\u0308",
    "the",
]
MARKS = [
    "\n",
    "\n\n",
    " ",
    "  ",
    "\n \n",
    "\n%A ",
    "\n%T",
    "\n%K ",
    "\n%X ",
    "\n%%X",
    "\n%",
    "\n.",
    "\n.[\n",
    "\n.]\n",
    ", ",
    "\\",
    "#",
]
DATABASES = text_of(*WORDS, *MARKS)
INPUTS = {
    "document": text_of(
        *WORDS, *MARKS, "\n.R1\n", "\n.R2\n", "database refs", "\n.lf 3 x", "\n.so p.ms", "$LIST$", "\f", "\r"
    ),
    "commands": text_of(
        "sort", "label ", "et-al ", "include ", "no-", "annotate ", "bibliography refs", *' ;\n"\\#A1@'
    ),
    "label": text_of(*"AD@%a1.+-*~|&?:()<>' ynrc", most=12),
    "database": DATABASES,
    "project": text_of(
        "refer ",
        "-p ",
        "p.ms",
        "$(",
        "A",
        "include ",
        "groff -R ",
        "databases",
        "options",
        *"$)=:\n\t%<|'\"[]*; \\",
    ),
}


def workspace_with(files, **editor):
    workspace = Workspace([os.getcwd()], Config(origin="editor settings", **editor))
    for name, text in files.items():
        workspace.open(Source(os.path.abspath(name), text))
    return workspace


# The readers of indexes and of other formats have generators of their own, beside their other tests.
@pytest.mark.parametrize("name", INPUTS)
def test_no_input_crashes_a_reader(name):
    @settings(max_examples=120)
    @given(INPUTS[name].map(str.encode) | st.binary(max_size=30))
    def attempt(data):
        assert READERS[name](data) is None

    attempt()


@settings(max_examples=400)
@given(
    DATABASES,
    DATABASES,
    text_of(*WORDS, " ", " ", "del", most=3),
    st.sampled_from([GnuRule(), GnuRule("K", 2), AttRule()]),
)
def test_an_index_whole_or_patched_agrees_with_direct_search(old, more, query, rule):
    layout = ATT_LAYOUT if isinstance(rule, AttRule) else GNU_LAYOUT
    earlier = IndexedDatabase(Database(Source("refs", old), layout))
    earlier.index()
    database = Database(Source("refs", more + old[len(old) // 3 :]), layout)

    def directly(terms, haystack):
        needles = [term.needle for term in terms or ()]
        return [n for n, text in enumerate(database.texts()) if needles and holds(haystack(text), needles)]

    for indexed in (IndexedDatabase(database), IndexedDatabase(database, earlier=earlier)):
        scope = SearchScope([[indexed]], rule)
        assert [r.number for r in scope.exact(query)] == directly(exact_terms(rule, query), rule.haystack)
        assert [r.number for r in scope.folded(query)] == directly(
            folded_terms(rule, query), lambda t: folded_haystack(rule, t)
        )


@settings(max_examples=300)
@given(DATABASES, st.sampled_from(["gnu", "heirloom"]))
def test_formatting_is_idempotent_and_never_changes_the_output(text, name):
    dialect = dialect_named(name)

    def tidied(text):
        source = Source("refs", text)
        return edited(source, tidy(Database(source, dialect.rules.layout)))

    def output(text):
        loader = workspace_with({"refs": text}).loader
        cited, listed = (
            dialect.read_options([flag, "-prefs"], Invocation(), bool).settings for flag in ("-s", "-B")
        )
        readings = [
            ParsedInput(dialect.rules, cited, loader, BuildEnvironment()).read([Source("p", cite(*WORDS))]),
            ParsedInput(dialect.rules, listed, loader, BuildEnvironment()).read_databases(listed.databases),
        ]
        return [dialect.write(resolve(parsed, dialect.style())) for parsed in readings]

    assert tidied(tidied(text)) == tidied(text)
    assert output(tidied(text)) == output(text)


SURNAMES = ["Wirth", "Li", "Gödel", "M\\(:uller", "van\\0Eck", "Smith", "Smithson", "Толстой"]
TITLE_WORDS = ["Typeset", "Typesetting", "On", "Sätze", "Logic", "\\fILogic\\fP", "C", "猫である"]
RECORDS = st.builds(
    "%A Al {}\n%T {}\n%D {}\n{}".format,
    st.sampled_from(SURNAMES),
    st.lists(st.sampled_from(TITLE_WORDS), min_size=1, max_size=3).map(" ".join),
    st.sampled_from([1971, 1972, 2020]),
    st.sampled_from(["", "", "%K smith2020\n", "%K smith2020b\n", "%L Li-\n", "%K a:b(1)\n"]),
)
REFS = st.lists(RECORDS, min_size=1, max_size=6).map("\n".join)
TYPED = [
    "wirth",
    "wi",
    "li",
    "l",
    "gödel",
    "godel",
    "mull",
    "eck",
    "smith",
    "smith2020",
    "typeset",
    "typ",
    "1971",
    "猫",
    "толс",
    "Logic",
    "wirht",
]
QUERIES = st.lists(st.sampled_from(TYPED), min_size=1, max_size=2).map(" ".join)
DIALECTS = st.sampled_from(["gnu", "utroff"])


@settings(max_examples=250)
@given(REFS, QUERIES | st.just(""), DIALECTS, st.booleans())
def test_every_accepted_completion_resolves_to_its_record(refs, typed, dialect, can_repair):
    workspace = workspace_with({"p.ms": cite(typed), "refs": refs}, dialect=dialect, databases=("refs",))
    source = workspace.buffers[os.path.abspath("p.ms")]
    offset = len(source.text) - len("\n.]\n")
    for item in complete_document(workspace.book(source.path), source, offset, workspace, can_repair):
        workspace.open(Source(source.path, edited(source, [Edit(item.typed, item.text), *item.repairs])))
        matches = workspace.book(source.path).cited[0].matches
        places = [f"refs:{record.head.line}" for record in matches.records]
        own = item.preview[-1].pieces[-1].text
        if "ambiguous" not in item.detail:
            assert places == [own]
            assert matches.is_folded == ("not portable" in item.detail)
        assert can_repair or not item.repairs


FAULTS = st.sampled_from(
    [
        "",
        "",
        "%A Bo, Al\n",
        "%A Al Bo and Cy Do\n",
        "# note\n",
        "%D 1999\n",
        "%A Ed Fo\n%T Run Together {}1\n%D 1888\n",
    ]
)
# The records are different works: a fix cannot help it if what it lays bare is a duplicate.
FAULTY_REFS = st.lists(st.tuples(RECORDS, FAULTS), min_size=1, max_size=4).map(
    lambda pairs: "\n".join(f"%V {n}0\n{record}{fault.format(n)}" for n, (record, fault) in enumerate(pairs))
)


def assert_fixes_are_clean(files, checked):
    def findings(workspace):
        return check_files([os.path.abspath(checked)], workspace)

    workspace = workspace_with(files)
    before = findings(workspace)
    for finding, book in before:
        for fix in fixes_for(finding, book, workspace):
            texts = {
                os.path.basename(path): edited(source, fix.edits)
                for path, source in workspace.buffers.items()
            }
            after = Counter(each.finding.code for each in findings(workspace_with(texts)))
            allowed = Counter(each.finding.code for each in before) - Counter([finding.code])
            assert after <= allowed, fix.title


@settings(max_examples=200)
@given(REFS, st.lists(QUERIES, min_size=1, max_size=3), st.sampled_from(["acumulate", "sort A"]))
def test_a_fix_in_a_document_removes_its_finding_and_adds_none(refs, queries, command):
    assert_fixes_are_clean({"p.ms": paper(*queries, commands=[command]), "refs": refs}, "p.ms")


@settings(max_examples=200)
@given(FAULTY_REFS)
def test_a_fix_in_a_database_removes_its_finding_and_adds_none(refs):
    assert_fixes_are_clean({"refs": refs}, "refs")
