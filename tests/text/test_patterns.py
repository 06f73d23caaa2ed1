import re

import pytest

from refer_engine.text.patterns import late_pattern


def test_a_late_pattern_works_as_a_compiled_one():
    pattern = late_pattern("(?P<letter>[a-c])", re.I)
    assert pattern.search("xBa")["letter"] == "B"
    assert [pattern.sub("-", text) for text in ("abd", "Cx")] == ["--d", "-x"]


def test_it_is_compiled_only_when_it_is_used():
    pattern = late_pattern("(")
    with pytest.raises(re.error):
        pattern.match("")
