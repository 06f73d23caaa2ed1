"""An outline that is moved along with edits is the one that reading the text again gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.editing import kept_outline
from refer_engine.editing.kept_outline import KeptOutline, read_outline
from refer_engine.project.file_kinds import classify
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source
from support import write_files

PROSE = "Some words.\n" * 7
PARTS = [
    PROSE, PROSE, "Short.\n", ".B bold\n", "\n", ".NH\n", ".NH 2\nTitle\n", ".PP\n", ".br\n",
    ".[\nlesk\n.]\n", ".[\n", ".Hd\n", ".de Hd\n.SH\nOwn\n..\n", ".R1\nsort\n.R2\n", ".R1\n", "one \\\n",
    ".if n \\{\\\n", ".ig\n", "..\n", ".NH\n.\\\n",
]  # fmt: skip
TYPED = ["", "x", "words", "\n", "a\nb", "\\", ".", "\\}", "%T y", "\n.NH\n"]
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 14), st.sampled_from(TYPED)), max_size=8)


class Typing:
    def __init__(self, folder):
        self.folder, self.workspace, self.kept = folder, Workspace([str(folder)]), KeptOutline()

    def open(self, text, name="paper.ms"):
        source = Source(str(self.folder / name), text)
        self.workspace.open(source)
        return classify(source, self.workspace)

    def names(self, text):
        return [(each.name, each.detail) for each in self.kept.of(self.open(text), self.workspace)]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PARTS), max_size=10), EDITS)
def test_after_any_edits(tmp_path_factory, parts, edits):
    typing = Typing(tmp_path_factory.getbasetemp() / "nowhere")
    text = ".LP\n" + "".join(parts)
    for place, removed, typed in [(0, 0, ""), *edits]:
        start = len(text) - place % (len(text) - 3)
        text = text[:start] + typed + text[start + removed :]
        file = typing.open(text)
        assert typing.kept.of(file, typing.workspace) == read_outline(file, typing.workspace)


def test_prose_does_not_have_it_read_again(work, monkeypatch):
    typing = Typing(work)
    typing.names(f".NH\nOne\n.PP\n{PROSE}More\n.NH\nTwo\n")
    monkeypatch.setattr(kept_outline, "read_outline", lambda *_: pytest.fail("it was read again"))
    assert typing.names(f".NH\nOne\n.PP\n{PROSE}More, and\nmore\n.NH\nTwo\n") == [
        ("1 One", ""),
        ("2 Two", ""),
    ]


def test_a_change_to_another_file_counts(work):
    write_files({"refs": "%A Mike Lesk\n%T Old\n%D 1978\n"})
    typing, paper = Typing(work), f".[\nlesk\n.]\n{PROSE}"
    assert typing.names(paper) == [("lesk", "Lesk 1978, Old")]
    write_files({"refs": "%A Mike Lesk\n%T Saved\n%D 1978\n"})
    typing.workspace.refresh()
    assert typing.names(f"{paper}a\n") == [("lesk", "Lesk 1978, Saved")]
    for title in "Opened", "Typed":
        typing.open(f"%A Mike Lesk\n%T {title}\n%D 1978\n", "refs")
        assert typing.names(f"{paper}{title}\n") == [("lesk", f"Lesk 1978, {title}")]
