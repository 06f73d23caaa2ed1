"""Where a picked record's citation goes. A bar is the cursor."""

import pytest

from refer_engine.document.parser import Syntax
from refer_engine.editing.inserting import citation_insertion
from refer_engine.text.source import Source

CASES = {
    "|": ".[\nq\n.]|",
    "|Text\n": ".[\nq\n.]|\nText\n",
    "On|e, two\n": "One,\n.[\nq\n.]|\ntwo\n",
    "One |two\n": "One\n.[\nq\n.]|\ntwo\n",
    "Dr|.\\ No came\n": "Dr.\\ No\n.[\nq\n.]|\ncame\n",
    "One| .profile\n": "One\n.[\nq\n.]|\n\\&.profile\n",
    ".B on|e two\n": ".B one two\n.[\nq\n.]|\n",
    "One|\r\n": "One\n.[\nq\n.]|\r\n",
    ".[\n|\n.],\n": ".[\nq\n.],|\n",
    ".[\n[] |\n.], p. 4\n": ".[\n[] q\n.], p. 4|\n",
    ".[\nkn|uth\n.]\nText\n": ".[\nknuth\n.]\n.[\nq\n.]|\nText\n",
    ".[\n%A A|l\n.]\n": ".[\n%A Al\n.]\n.[\nq\n.]|\n",
    ".[\nknuth\n.]|": ".[\nknuth\n.]\n.[\nq\n.]|",
    "|.[\nknuth\n.]\n": ".[\nq\n.]|\n.[\nknuth\n.]\n",
    ".[|": ".[\nq\n.]|",
    ".[\n|": ".[\nq\n.]|",
    ".[\n|\nText\n": ".[\nq\n.]|\nText\n",
    ".[\n1984|\n": ".[\n1984 q|\n",
    ".R1\nacc|umulate\n.R2\n": ".R1\naccumulate\n.R2\n.[\nq\n.]|\n",
}


@pytest.mark.parametrize("before", CASES)
def test_the_citation_has_lines_of_its_own(before):
    text = before.replace("|", "")
    lines, lead, rest = citation_insertion(Source("paper.ms", text), Syntax(), before.index("|"), "q")
    assert f"{text[: lines.start]}{lead}|{rest}{text[lines.end :]}" == CASES[before]
