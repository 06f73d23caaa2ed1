"""The words that single a record out are words that its writer knows it by."""

import pytest

from refer_engine.database.records import Database
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import GnuRule
from refer_engine.search.queries import single_out
from refer_engine.search.scope import SearchScope
from refer_engine.search.spelling import Spelling
from refer_engine.text.source import Source
from samples import REFS, cite
from support import need, run, write_files

ERDOS = "%A Paul Erdős\n%T On Random Graphs\n%D 1959\n"
UNIX = "%A Dennis Ritchie\n%T The UNIX System\n%D 1974\n%K 10.1145/361011.361061\n"
MULLER = "%A Jo Müller\n%T Currents\n%D 1991\n%K müller91\n"


@pytest.mark.parametrize(
    ("record", "given", "spelling", "query"),
    [
        (ERDOS, "", Spelling.BYTES, "erdős random 1959"),
        (ERDOS, "", Spelling.ANY, "erdős random 1959"),
        (ERDOS, "", Spelling.PRECONV, "random graphs 1959"),
        (ERDOS.replace("ő", "\\[u0151]"), "", Spelling.PRECONV, "erdős random 1959"),
        (ERDOS.replace("ő", "\\[u0151]"), "", Spelling.BYTES, "erdős random 1959"),
        (UNIX, "unix", Spelling.BYTES, "unix ritchie 1974"),
        (MULLER, "", Spelling.BYTES, "müller91"),
        (MULLER, "", Spelling.PRECONV, "currents 1991"),
        ("%A 王小明\n%T 潮汐\n%D 2001\n%K 王2001\n", "", Spelling.BYTES, "王2001"),
        ("%A Лев Толстой\n%T Война\n%D 1869\n", "толстой", Spelling.BYTES, "толстой война 1869"),
        # Only the given name tells it from the other.
        ("%A Sara Lesk\n%T Some Applications\n%D 1978\n", "", Spelling.BYTES, "lesk applications 1978 sara"),
    ],
)
def test_a_query_is_recognisable_and_gnu_refer_finds_it(record, given, spelling, query):
    text = f"{record}\n{REFS}"
    database = Database(Source("refs", text))
    scope = SearchScope([[IndexedDatabase(database)]], GnuRule())
    found = single_out(scope, next(iter(database)), given.split(), spelling=spelling)
    assert (found.text, found.is_unique) == (query, True)
    write_files({"refs": text})
    document = cite(query).encode()
    if spelling is Spelling.PRECONV:
        document = run(need("preconv", "groff"), "-eutf8", stdin=document).stdout
    for refer in ("refer", need("refer", "groff")):
        done = run(refer, "-p", "refs", stdin=document)
        assert b"matches" not in done.stderr
        assert record.split("%D ")[1][:4].encode() in done.stdout


def test_a_second_surname_comes_before_a_given_name():
    database = Database(Source("refs", REFS))
    scope = SearchScope([[IndexedDatabase(database)]], GnuRule())
    assert single_out(scope, next(iter(database)), ["kernighan"], robust=False).text == "kernighan cherry"
