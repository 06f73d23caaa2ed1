"""The author's own notes, in ms, me, mm and mom, followed through a document's text."""

from refer_engine.text.patterns import late_pattern

_REQUEST = late_pattern(r"""(?m)^[.'][ \t]*(FS|FE|\(f|\)f|FOOTNOTE|ENDNOTE|REF)(?:[ \t]+([^\\\s].*)?.*)?$""")
# Under me, a note begins with its own mark.
_TEXT_LINE = late_pattern(r"(?m)^(?!\\\*\*(?:\\c)? *$)[^.'\n]")


class Footnotes:
    """`number` is that of the last numbered note. `has_text` is about the one that is open."""

    def __init__(self) -> None:
        self.number = 0
        self.begun = 0
        self.is_open = False
        self.has_text = False

    def read(self, text: str) -> None:
        """Take in the next whole lines."""
        done = 0
        for request in _REQUEST.finditer(text):
            name, argument = request[1], request[2]
            if self._opens(name, argument):
                self.begun += 1
                # An argument of .FS is the author's own mark.
                if not argument:
                    self.number += 1
                self.is_open, self.has_text = True, False
            else:
                self.is_open = False
            done = request.end()
        if self.is_open and _TEXT_LINE.search(text, done):
            self.has_text = True

    def _opens(self, name: str, argument: str | None) -> bool:
        if name == "REF":
            return not self.is_open
        if name in ("FOOTNOTE", "ENDNOTE"):
            return not argument or argument.startswith("INDENT")
        return name in ("FS", "(f")
