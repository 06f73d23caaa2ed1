"""TeX text as a reader sees it.

pylatexenc's parser takes a millisecond for a title and drops fonts and unknown commands, so groups and
accents are followed here, in one pass.
"""

import re
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from refer_engine.formats.bibtex.tex_symbols import MARKS, OVERLINE, symbol
from refer_engine.formats.markup.troff import TIE
from refer_engine.troff.characters import SPACING_ACCENTS
from refer_engine.troff.escapes import Run

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "~": TIE}

# What a command does to its argument.
_COMMANDS = {
    "emph": "toggle", "mkbibemph": "toggle", "textit": "italic", "textsl": "italic", "mathit": "italic",
    "mkbibitalic": "italic", "textbf": "bold", "mathbf": "bold", "mkbibbold": "bold", "boldsymbol": "bold",
    "textup": "roman", "textnormal": "roman", "textsc": "small caps", "enquote": "quote",
    "mkbibquote": "quote", "noopsort": "hide", "noop": "hide", "hspace": "hide", "vspace": "hide",
    "frac": "numerator", "sqrt": "root", "textsuperscript": "raise", "mkbibsuperscript": "raise",
    "textsubscript": "lower", "overline": "overline", "NoCaseChange": "keep case",
    **dict.fromkeys(
        ("textrm", "textsf", "texttt", "text", "mbox", "hbox", "mathrm", "mathsf", "mathtt", "operatorname",
         "autocap", "ensuremath"),
        "",
    ),
}  # fmt: skip
# These carry meaning, but groff's fonts have nothing like them.
_UNSETTABLE = frozenset({"mathcal", "mathbb", "mathfrak", "mathscr", "underline"})
# What a declaration does to the rest of the group.
_DECLARATIONS = {
    "em": "toggle", "it": "italic", "itshape": "italic", "sl": "italic", "slshape": "italic",
    "bf": "bold", "bfseries": "bold", "rm": "roman", "upshape": "roman", "normalfont": "roman",
    "sc": "small caps", "scshape": "small caps",
    **dict.fromkeys(("tt", "ttfamily", "sf", "sffamily", "small"), ""),
}  # fmt: skip

_TOKEN = re.compile(
    r"\\(?:url|path|nolinkurl|(?P<link>href))\s*\{(?P<verbatim>[^{}]*)\}"
    r"|\\(?P<word>[A-Za-z]+)\s*|\\(?P<sign>.?)"
    r"|---?|``|''|[!?]`|(?P<plain>(?:[^\\{}$~`'!?^_-]++|(?<=\w)['-](?=\w))++)|.",
    re.S,
)
# These have characters of their own, which a terminal can show too.
_RAISED_CHARACTER = re.compile(r"([123]|\\circ\b|\\prime\b)|\{([123]|\\circ|\\prime)\}")
_RAISED_CHARACTERS = {"1": "¹", "2": "²", "3": "³", "\\circ": "°", "\\prime": "′"}
_ONE_TERM = re.compile(r"\{(?:\w+|\\[A-Za-z]+)\}")
_NEXT_LETTER = re.compile(r"\s*([^\\{}$\s])")


class _Group(NamedTuple):
    """How the text inside a pair of braces is set, what is printed at its end, and the effect after it."""

    look: Run = Run("")
    is_hidden: bool = False
    is_overlined: bool = False
    is_math: bool = False
    closing: str = ""
    next_effect: str = ""


_OUTERMOST = _Group()


def has_markup(tex: str) -> bool:
    """Whether there is more to it than text and braces."""
    if "\\" in tex or "$" in tex or "~" in tex or "--" in tex or "''" in tex:
        return True
    return "`" in tex and ("``" in tex or "!`" in tex or "?`" in tex)


def without_braces(tex: str) -> str:
    return tex.replace("{", "").replace("}", "")


def verbatim(tex: str) -> str:
    """A URL or DOI, which some programs escape although BibTeX's styles do not expect it."""
    if "\\" not in tex and "{" not in tex:
        return tex
    tex = re.sub(r"\\(?:textasciitilde|sim)\b ?|\$\\sim\$", "~", tex)
    tex = re.sub(r"\\textunderscore ?", "_", tex)
    return without_braces(re.sub(r"\\url\s*(?=\{)|\\(?=[_%&#$~])", "", tex))


def tex_runs(tex: str, remarks: list[str]) -> list[Run]:
    """What could not be carried over is added to `remarks`.

    An unknown command gives way to its argument, and stays as text if it has none.
    """
    return _TexReader(tex, remarks).read()


def tex_plain(tex: str, remarks: list[str]) -> str:
    return "".join(run.text for run in tex_runs(tex, remarks)) if has_markup(tex) else without_braces(tex)


@cache
def _looking(look: Run, effect: str) -> Run:
    match effect:
        case "toggle":
            return look._replace(italic=not look.italic)
        case "italic":
            return look._replace(italic=True)
        case "bold":
            return look._replace(bold=True)
        case "roman":
            return look._replace(italic=False, bold=False)
        case "small caps":
            return look._replace(small_caps=True)
        case "keep case":
            return look._replace(keeps_case=True)
        case "raise":
            return look._replace(shift=1)
        case "lower":
            return look._replace(shift=-1)
    return look


class _TexReader:
    def __init__(self, tex: str, remarks: list[str]) -> None:
        self._tex, self._remarks = tex, remarks
        self._at = 0
        # Each way of setting text, in turn, with the pieces that are set so.
        self._stretches: list[tuple[Run, list[str]]] = [(_OUTERMOST.look, [])]
        self._groups = [_OUTERMOST]
        # The accents that wait for their letter.
        self._marks = ""
        # A lone dollar sign is money.
        self._has_math = (tex.count("$") - tex.count("\\$")) % 2 == 0
        self._in_math = False

    def read(self) -> list[Run]:
        while token := _TOKEN.match(self._tex, self._at):
            self._at = token.end()
            text = token[0]
            if token.lastgroup == "plain":
                self._print(text)
            elif token.lastgroup == "verbatim":
                self._link(verbatim(token["verbatim"]), has_label=bool(token["link"]))
            elif text[0] == "\\":
                self._command(token["word"] or token["sign"], text)
            elif text == "{":
                self._groups.append(self._inner_group())
            elif text == "}":
                self._close()
            elif text == "$" and self._has_math:
                self._in_math = not self._in_math
            elif text in ("^", "_") and (self._in_math or self._groups[-1].is_math):
                self._script("raise" if text == "^" else "lower")
            else:
                self._print(_LIGATURES.get(text, text))
        return [look.with_text("".join(pieces)) for look, pieces in self._stretches if pieces]

    def _inner_group(self) -> _Group:
        outer = self._groups[-1]
        return outer._replace(closing="", next_effect="") if outer.closing or outer.next_effect else outer

    def _has_argument(self) -> bool:
        return self._tex.startswith("{", self._at) and not self._tex.startswith("{}", self._at)

    def _link(self, address: str, *, has_label: bool) -> None:
        if has_label and self._has_argument():
            self._at += 1
            self._groups.append(self._inner_group()._replace(closing=f" ({address})"))
        else:
            self._print(address)

    def _command(self, name: str, written: str) -> None:
        if name in MARKS:
            self._marks = MARKS[name] + self._marks[:8]
        elif name in _DECLARATIONS:
            group = self._groups[-1]
            self._groups[-1] = group._replace(look=_looking(group.look, _DECLARATIONS[name]))
        elif name in ("textsuperscript", "textsubscript"):
            self._script(_COMMANDS[name])
        elif name == "ensuremath" and self._has_argument():
            self._at += 1
            self._groups.append(self._inner_group()._replace(is_math=True))
        elif name in _COMMANDS:
            self._apply(_COMMANDS[name])
        elif name in _UNSETTABLE:
            self._remarks.append(f"troff cannot set \\{name}, so its argument is plain text")
        elif name in ("(", ")"):
            self._in_math = name == "("
        elif (printed := symbol(name)) is not None:
            self._print(printed if name else "\\")
        else:
            self._remarks.append(f"the TeX command \\{name[:60]} was not translated")
            if not (name.isalpha() and self._has_argument()):
                self._print(written)

    def _script(self, effect: str) -> None:
        if self._groups[-1].look.shift:
            self._remarks.append("an index of an index is written with ^ or _")
            self._print("^" if effect == "raise" else "_")
            self._apply("term")
        elif effect == "raise" and (found := _RAISED_CHARACTER.match(self._tex, self._at)):
            self._at = found.end()
            self._print(_RAISED_CHARACTERS[found[1] or found[2]])
        else:
            self._apply(effect)

    def _apply(self, effect: str) -> None:
        """Start a group for the argument that follows: braces, or else one character or command."""
        group = self._inner_group()
        has_braces = self._tex.startswith("{", self._at)
        if has_braces and not effect:
            return
        opening = closing = ""
        if effect == "quote":
            opening, closing = "“", "”"
        elif (
            effect in ("numerator", "term", "root")
            and has_braces
            and not _ONE_TERM.match(self._tex, self._at)
        ):
            opening, closing = "(", ")"
        self._print("√" + opening if effect == "root" else opening)
        group = group._replace(
            look=_looking(group.look, effect),
            is_hidden=group.is_hidden or effect == "hide",
            is_overlined=group.is_overlined or effect == "overline",
            closing=closing + "/" if effect == "numerator" else closing,
            next_effect="term" if effect == "numerator" else "",
        )
        self._groups.append(group)
        if has_braces:
            self._at += 1
            return
        command = _TOKEN.match(self._tex, self._at)
        if letter := _NEXT_LETTER.match(self._tex, self._at):
            self._at = letter.end()
            self._print(letter[1])
        elif command and command["word"] in _COMMANDS and self._tex.startswith("{", command.end()):
            # As in x_\mathrm{max}, where the braces of the command serve for both.
            self._groups[-1] = group._replace(look=_looking(group.look, _COMMANDS[command["word"]]))
            self._at = command.end() + 1
            return
        elif command and command["word"] and (printed := symbol(command["word"])) is not None:
            self._at = command.end()
            self._print(printed)
        self._close()

    def _close(self) -> None:
        # An accent on nothing, as in \~{}, is the sign itself.
        if self._marks:
            alone, self._marks = {"\u0303": "~", "\u0302": "^"}.get(self._marks, ""), ""
            self._print(alone)
        if len(self._groups) > 1:
            group = self._groups.pop()
            if group.closing:
                self._print(group.closing)
            if group.next_effect:
                self._apply(group.next_effect)

    def _print(self, text: str) -> None:
        if self._marks and (text := text.lstrip()):
            text = self._accented(text[0]) + text[1:]
        group = self._groups[-1]
        if not text or group.is_hidden:
            return
        if group.is_overlined:
            text = "".join(character + OVERLINE if character.isalnum() else character for character in text)
        look, pieces = self._stretches[-1]
        if look == group.look:
            pieces.append(text)
        else:
            self._stretches.append((group.look, [text]))

    def _accented(self, letter: str) -> str:
        marks, self._marks = self._marks, ""
        accented = normalize("NFC", {"ı": "i", "ȷ": "j"}.get(letter, letter) + marks)
        if len(accented) > 1 and not (len(marks) == 1 and marks in SPACING_ACCENTS.values()):
            self._remarks.append(f"groff's fonts lack the accent in {accented}")
        return accented
