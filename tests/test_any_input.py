"""No input crashes a reader."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from readers import READERS
from strategies import DATABASES, MARKS, WORDS, text_of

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


# The readers of indexes and of other formats have generators of their own, beside their other tests.
@pytest.mark.parametrize("name", INPUTS)
def test_no_input_crashes_a_reader(name):
    @settings(max_examples=120)
    @given(INPUTS[name].map(str.encode) | st.binary(max_size=30))
    def attempt(data):
        assert READERS[name](data) is None

    attempt()
