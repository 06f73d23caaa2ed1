import re

import pytest

from samples import REFS, block, cite, paper
from support import need, run


def query_in(text):
    return re.search(r"(?s)\.\[[^\n]*\n(.*?)\n?(\.\]|\Z)", text)[1]


async def first_query(editor, typed, refs=REFS):
    editor.project({"paper.ms": paper(typed), "refs": refs})
    return query_in(editor.accepted((await editor.complete())[0]))


async def test_every_accepted_item_is_found_alone_by_gnu(any_editor):
    lkbib = need("lkbib", "groff")
    for typed, count in [
        ("¦", 6),
        ("k¦", 3),
        ("1971 WIR¦", 2),
        ("kern typeset¦", 2),
        ("wirth ¦", 2),
        ("göd¦", 1),
    ]:
        any_editor.project({"paper.ms": paper(typed), "refs": REFS})
        items = await any_editor.complete()
        assert len(items) == count, typed
        for item in items:
            query = query_in(any_editor.accepted(item))
            records = run(lkbib, "-n", "-p", "refs", query).stdout.decode().strip().split("\n\n")
            assert len(records) == 1
            assert f"%T {item.label.partition(', ')[2]}" in records[0]


async def test_the_query_is_a_key_or_else_surname_word_and_year(editor):
    assert await first_query(editor, "lesk7¦") == "lesk78"
    assert await first_query(editor, "inver¦") == "inverted Lesk78"
    assert await first_query(editor, "Stepw¦") == "Stepwise wirth 1971"
    assert await first_query(editor, "cherry ¦") == "cherry typesetting 1975"
    assert await first_query(editor, "kern typesetti¦") == "kernighan typesetting 1975"
    assert await first_query(editor, "stepw¦ 1971") == "stepwise wirth 1971"
    assert await first_query(editor, "step¦wise") == "stepwise wirth 1971"


async def test_what_is_typed_already_is_not_offered(any_editor):
    any_editor.project({"paper.ms": paper("lesk7¦"), "refs": REFS})
    assert len(await any_editor.complete()) == 1
    for text in (paper("lesk78¦"), paper("lesk78 ¦"), block("accumulate¦"), block("database refs¦")):
        any_editor.type(text)
        assert await any_editor.complete() == [], text
    for line, labels in [("%J Comm¦", ["Comm. ACM"]), ("%J Comm. ACM¦", []), ("%J¦", []), ("%j¦", ["%J"])]:
        any_editor.type(f"{REFS}{line}\n", "refs")
        assert [item.label for item in await any_editor.complete()] == labels


async def test_more_words_only_where_needed(editor):
    twins = "%A Al Bo\n%T Notes\n%J Alpha\n%D 1990\n\n%A Al Bo\n%T Notes\n%J Beta\n%D 1990\n"
    assert await first_query(editor, "not¦", twins) == "notes bo 1990 alpha"


async def test_an_item_shows_who_when_and_what(editor):
    editor.project({"paper.ms": paper("cherry¦"), "refs": REFS})
    (item,) = await editor.complete()
    assert item.label == "Kernighan & Cherry 1975, A System for Typesetting Mathematics"
    assert (item.filter_text, item.text_edit) == ("cherry", None)
    assert "*Comm. ACM*, vol. 18, pp. 151-157, March 1975." in item.documentation.value


async def test_a_record_that_nothing_singles_out_says_so(editor):
    editor.project({"paper.ms": paper("¦"), "refs": "%A Al Bo\n%T Notes\n\n%A Al Bo\n%T More Notes\n"})
    assert ["no query" in item.detail for item in await editor.complete()] == [True, False]


async def test_order_is_key_author_title_and_cited_records_rise(editor):
    refs = "%T Stone Walls\n\n%A Al Stone\n%T First\n\n%A Bo Stone\n%T Second\n\n"
    refs += "%T Keyed\n%K stone9\n\n%T Else\n%J Stone\n"
    editor.project({"paper.ms": paper("second", "sto¦"), "refs": refs})
    items = sorted(await editor.complete(), key=lambda item: item.sort_text)
    assert [item.label for item in items] == ["Keyed", "Stone, Second", "Stone, First", "Stone Walls", "Else"]


async def test_fifty_at_most_with_the_best_of_many_first(editor):
    refs = "".join(f"%A Al Bo\n%T Stone number{n:04}\n\n" for n in range(500)) + "%A Cy Stoner\n%T Last\n"
    editor.project({"paper.ms": paper("s¦"), "refs": refs})
    items = await editor.complete()
    assert (len(items), items[0].label) == (50, "Stoner, Last")


async def test_flags_text_and_fields_are_left_alone(editor):
    editor.project(
        {"paper.ms": block("database refs") + "See\n.[ (cf. \n#[ inver¦\n%P 12\n.]).\n", "refs": REFS}
    )
    assert editor.accepted((await editor.complete())[0]).endswith(
        ".[ (cf. \n#[ inverted Lesk78\n%P 12\n.]).\n"
    )


async def test_unclosed_citations_and_prose(any_editor):
    head = block("database refs")
    any_editor.project({"paper.ms": head, "refs": REFS})
    for text, count in [
        ("See\n.[\nlesk¦", 1),
        ("See\n.[\n¦", 6),
        ("See\n.[\nlesk¦\nMore prose.\n" + cite("wirth"), 1),
        ("See\n.[\nwirth\nProse about lesk¦\n", 0),
        ("Prose about lesk¦\n" + cite("wirth"), 0),
        (cite("wirth") + "¦", 0),
        ("See\n.[ lesk¦\nwirth\n.]\n", 0),
        ("See\n.[\nwirth\n.] lesk¦\n", 0),
        ("See\n.[\n$LIST$¦\n.]\n", 0),
    ]:
        any_editor.type(head + text)
        assert len(await any_editor.complete()) == count, text


async def test_other_scripts(editor):
    refs = "%A 夏目 漱石\n%T 吾輩は猫である\n%D 1905\n\n%A 夏目 漱石\n%T こころ\n%D 1905\n\n"
    refs += "%A Лев Толстой\n%T Война и мир\n%D 1869\n"
    assert await first_query(editor, "ТОЛС¦", refs) == "ТОЛСтой война 1869"
    editor.type(paper("ここ¦"))
    (item,) = await editor.complete()
    assert "not portable" in item.detail
    editor.type(editor.accepted(item))
    assert [code for code, _ in await editor.marked()] == ["not-portable"]


async def test_commands_files_and_field_letters_in_a_block(editor):
    editor.project({"paper.ms": block("accu¦"), "refs": REFS, "notes.txt": "x", "my refs": REFS})
    assert [item.label for item in await editor.complete()] == ["accumulate"]
    editor.type(block("database ¦"))
    items = await editor.complete()
    assert [item.label for item in items] == ["my refs", "refs", "notes.txt", "paper.ms"]
    assert editor.accepted(items[0]) == block('database "my refs"')
    editor.type(block("sort A+¦"))
    assert "A+D" in [item.label for item in await editor.complete()]
    editor.type(block("sort A # accu¦"))
    assert await editor.complete() == []


async def test_fields_in_a_citation_and_snippets(editor):
    editor.project({"paper.ms": paper("lesk\n%¦"), "refs": REFS})
    pages = next(item for item in await editor.complete() if item.label == "%P")
    assert (editor.accepted(pages), pages.detail) == (paper("lesk\n%P "), "Pages, such as 151-157")
    editor.type("Text\n.[¦\n")
    assert [editor.accepted(item) for item in await editor.complete()] == [
        "Text\n.[\n$1\n.]\n",
        "Text\n.[\n\\$LIST\\$\n.]\n",
        "Text\n.[\n[] $1\n.], p.\\\\~$2\n",
    ]


async def test_in_a_database(editor):
    editor.project({"refs": REFS + "\n%A wir¦"})
    (item,) = await editor.complete()
    assert (editor.accepted(item), item.detail) == (REFS + "\n%A Niklaus Wirth", "used 2 times")
    editor.type(REFS + "%J ¦\n")
    assert [item.label for item in await editor.complete()] == ["Comm. ACM", "Acta Informatica"]
    editor.type(REFS + "\nbo¦\n")
    (item,) = await editor.complete()
    assert "\n\n%A ${1:Author}\n%T ${2:Title}\n%I ${3:Publisher}" in editor.accepted(item)
    editor.type(REFS + "%¦\n")
    assert {item.label: item.detail for item in await editor.complete()}["%T"] == "Title"


@pytest.mark.parametrize(
    ("typed", "query"),
    [
        ("kernigan cherr¦", "kernighan cherry typesetting 1975"),
        ("wirht pascal¦", "wirth pascal71"),
        ("leks¦", "lesk Lesk78"),
    ],
)
async def test_a_typo_still_completes(editor, typed, query):
    assert await first_query(editor, typed, REFS) == query


async def test_words_that_resemble_nothing_offer_nothing(editor):
    editor.project({"paper.ms": paper("wirth zzzzz¦"), "refs": REFS})
    assert await editor.complete() == []


async def test_the_later_previews_of_a_long_list_come_on_request(editor):
    editor.project({"paper.ms": paper("¦"), "refs": REFS})
    first, *_, last = await editor.complete()
    assert (bool(first.documentation), last.documentation) == (True, None)
    resolved = await editor.client.completion_item_resolve_async(last)
    assert "Typesetter-independent" in resolved.documentation.value
