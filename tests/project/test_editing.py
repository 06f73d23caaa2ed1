"""What a workspace keeps, and lets go of, while a document is typed in."""

import gc
import weakref

import pytest

from refer_engine.editing.troff_outline import troff_symbols
from refer_engine.language.script import script_of
from refer_engine.project.manuscripts import manuscript_of
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source

PAPER = ".R1\ndatabase absent\n.R2\n.de Xx\n..\n.NH\nOne\n{}\n.[\nlesk\n.]\n"


def typed(workspace, folder, line):
    source = Source(str(folder / "paper.ms"), PAPER.format(line))
    workspace.open(source)
    return source


@pytest.mark.parametrize(
    ("line", "is_kept"),
    [
        *((line, True) for line in ("More text", ".", ".KS", ".(b", ".so", ".R")),
        *((line, False) for line in (".R1", ".R2", ".[", ".]", "..", ".so other", ".de Yy", "%A Al Bo")),
    ],
)
def test_completion_has_the_book_read_again_only_if_an_edit_could_matter(work, line, is_kept):
    workspace = Workspace([str(work)])
    path = typed(workspace, work, "Text").path
    before = workspace.book(path)
    typed(workspace, work, line)
    assert (workspace.recent_book(path) is before) == is_kept


def test_nothing_of_an_old_text_is_left_for_the_collector(work):
    """In a long book each version is megabytes, and collecting many at once is a pause in typing."""
    workspace = Workspace([str(work)])

    def look(line):
        source = typed(workspace, work, line)
        assert len(troff_symbols(manuscript_of(source, workspace), source)) == 2
        return [weakref.ref(each) for each in (script_of(source), workspace.book(source.path))]

    gc.disable()
    try:
        old = look("Text")
        look("More text")
        assert [each() for each in old] == [None, None]
    finally:
        gc.enable()
