"""Lines and offsets."""

from hypothesis import given
from hypothesis import strategies as st

from refer_engine.document.changes import common_length
from refer_engine.text.source import Source

# Pieces that end at, before and after the edges of the blocks in which lines are counted.
TEXTS = st.lists(st.sampled_from(["\n", "a", "b" * 2047, "line\n" * 409, "c\n" * 1024]), max_size=4).map(
    "".join
)


@given(TEXTS, TEXTS, TEXTS, st.booleans())
def test_lines_are_right_after_an_edit(start, removed, inserted, was_counted):
    earlier, edited = Source("", start + removed), Source("", start + inserted)
    if was_counted:
        earlier.line(0)
    same_until = common_length(earlier.text, edited.text, from_end=False)
    assert same_until >= len(start)
    edited.keep_line_counts(earlier, same_until)
    text = edited.text
    for offset in (len(start) // 2, len(start), len(text)):
        assert edited.line(offset) == text.count("\n", 0, offset)
        assert edited.offset_of_line(edited.line(offset)) == text.rfind("\n", 0, offset) + 1


@given(st.text("ab", max_size=8), st.text("ab", max_size=8))
def test_what_two_texts_share_at_either_end(one, other):
    shared = max(n for n in range(len(one) + 1) if other.startswith(one[:n]))
    assert common_length(one, other, from_end=False) == shared
    assert common_length(one[::-1], other[::-1], from_end=True) == shared
