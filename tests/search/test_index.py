"""An index only proposes: it never changes a result."""

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT, Database
from refer_engine.search.index import Index
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import (
    AttRule,
    GnuRule,
    Term,
    exact_terms,
    folded_haystack,
    folded_terms,
    holds,
)
from refer_engine.search.scope import SearchScope
from refer_engine.text.source import Source
from strategies import DATABASES, WORDS, text_of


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


def test_a_common_word_narrows_the_candidates_of_a_rare_one():
    texts = [
        f"%T {'rare' if n % 333 == 0 else 'other'} {'even' if n % 2 == 0 else 'odd'}" for n in range(1000)
    ]
    index = Index.build(texts)
    assert index.candidates([Term("rare"), Term("even")]) == {0, 666}
    assert index.candidates([Term("odd"), Term("rare")]) == {333, 999}
