"""The wordings of groff 1.22.4, 1.23.0 and 1.24.1."""

import pytest

from refer_engine.typesetting.messages import Position, Topic, read_messages

LINES = {
    (Topic.NAME, "XX", False): [
        "troff: a.ms:9: warning: macro 'XX' not defined",
        "troff: a.ms:9: warning: macro 'XX' not defined (possibly missing space after 'XX')",
        "troff:a.ms:9: warning: macro 'XX' not defined",
        "troff:a.ms:9: warning: name 'XX' not defined",
    ],
    (Topic.FONT, "Foo", False): [
        "troff: a.ms:9: warning: can't find font 'Foo'",
        "troff:a.ms:9: warning: cannot select font 'Foo'",
    ],
    (Topic.FONT, "Foo", True): ["troff:a.ms:9: error: cannot load font description 'Foo' for mounting"],
    (Topic.GLYPH, "u0416", False): [
        "troff: a.ms:9: warning: can't find special character 'u0416'",
        "troff:a.ms:9: warning: special character 'u0416' not defined",
    ],
    (Topic.MISSING_FILE, "b.ms", True): [
        "troff: a.ms:9: can't open 'b.ms': No such file or directory",
        "troff:a.ms:9: error: can't open 'b.ms': No such file or directory",
        "troff:a.ms:9: error: cannot open 'b.ms': No such file or directory",
    ],
    (Topic.MISSING_FILE, "x.tmac", False): [
        "troff: a.ms:9: warning: can't find macro file 'x.tmac'",
        "troff:a.ms:9: warning: can't open macro file 'x.tmac': No such file or directory",
        "troff:a.ms:9: warning: cannot open macro file 'x.tmac': No such file or directory",
    ],
    (Topic.LOOSE_LINE, "", False): [
        "troff: a.ms:9: warning [p 1, 2.4i]: cannot adjust line",
        "troff:a.ms:9: warning [p 1, 2.4i, div 'a:b', 0.0i]: cannot adjust line",
        "troff:a.ms:9: warning [page 1, 2.4i]: cannot adjust line; underset by 3n",
    ],
    (Topic.UNSAFE, "", True): [
        "troff: a.ms:9: .sy request not allowed in safer mode",
        "troff:a.ms:9: error: 'sy' request is not allowed in safer mode",
        "troff:a.ms:9: error: system command execution request is not allowed in safer mode",
    ],
    (Topic.RECURSION, "", True): [
        "troff: a.ms:9: fatal error: input stack limit exceeded (probable infinite loop)",
        "troff:a.ms:9: fatal error: input stack limit of 1000 levels exceeded (probable infinite loop)",
    ],
    (Topic.OTHER, "", True): [
        "tbl:a.ms:9: unrecognised format 'q'",
        "tbl:\"a.ms:9: error: invalid column classifier 'q'",
        "eqn:a.ms:9: syntax error\n context is\n\tsup { b >>> end of input <<<",
        "eqn:a.ms:9: error: syntax error",
        "a.ms:9: macro error: DE without DS, ID, CD, LD or BD",
        "s.tmac:a.ms:9: error: .DE without .DS",
        "ERROR:(a.ms) input line 9:DE:no corresponding DS",
        "m.tmac:a.ms:9: error: DE: no corresponding DS",
        "[mom]: Aborting 'a.ms' at FT, line 9.",
    ],
    (Topic.OTHER, "", False): [
        "troff:a.ms:9: warning [page 1, line 3]: cannot adjust line; overset by 3n",
        "an.tmac:a.ms:9: warning: cannot nest .MT or .UR",
        "Line 9 -- Unclosed block, footnote, or other diversion (|k)",
        "warning: file 'a.ms', around line 9:\n  table wider than line width",
        "a.ms:9: warning: table wider than line length minus indentation",
        "mdoc warning: Empty input line (#9)",
    ],
}


@pytest.mark.parametrize(("line", "meaning"), [(line, key) for key, lines in LINES.items() for line in lines])
def test_a_line_is_understood(line, meaning):
    [message], others = read_messages(line + "\n")
    assert (message.topic, message.subject, message.is_error) == meaning
    assert message.position in (Position("a.ms", 9), Position("", 9))
    assert others == []


@pytest.mark.parametrize(
    "call",
    [
        "C:/tmac/own.tmac:3: backtrace: macro 'XX'\r\n",
        "troff: backtrace: 'C:/tmac/own.tmac':3: macro 'XX'\ntroff: backtrace: file 'a.ms':9\n",
    ],
)
def test_a_backtrace_belongs_to_the_next_message(call):
    [first, second], _ = read_messages(call + "troff:a.ms:9: warning: one\ntroff:a.ms:10: warning: two\n")
    assert first.calls[0] == Position("C:/tmac/own.tmac", 3)
    assert second.calls == ()


def test_what_a_document_prints_is_no_message():
    assert read_messages("Chapter 1\nat 12:30: lunch\n") == ([], ["Chapter 1", "at 12:30: lunch"])
