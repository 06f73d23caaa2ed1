"""The Python interface."""

import pytest

from refer_engine import api
from samples import REFS, paper
from support import write_files


def test_the_python_interface(work):
    write_files({"refs": REFS, "p.ms": paper("wirth")})
    assert api.__all__ == ["InputError", "Match", "Problem", "check", "search"]
    assert [problem[:5] for problem in api.check(["p.ms"])] == [
        (str(work / "p.ms"), 6, 1, "error", "ambiguous-reference")
    ]
    fields = {"A": ["Kurt Gödel"], "T": ["Über formal unentscheidbare Sätze"], "D": ["1931"]}
    assert api.search("godel", [work / "refs"]) == [api.Match(str(work / "refs"), 27, fields)]
    with pytest.raises(api.InputError, match="absent: No such file"):
        api.search("x", ["absent"])
