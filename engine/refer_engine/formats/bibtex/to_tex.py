"""Any text as TeX that prints it and can do nothing else."""

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from unicodedata import normalize

from refer_engine.formats.bibtex.from_tex import tex_plain
from refer_engine.formats.bibtex.tex_symbols import ACCENTS, OVERLINE
from refer_engine.formats.markup.troff import TIE, runs_of
from refer_engine.troff.escapes import Run

_FORMS = {
    **{special: "\\" + special for special in "&%$#_{}"},
    "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}",
    "<": "\\textless{}", ">": "\\textgreater{}", "|": "\\textbar{}",
    TIE: "~", "–": "--", "—": "---", "“": "``", "”": "''", "‘": "`", "’": "'", "‐": "-", "−": "$-$",
    "å": "{\\aa}", "Å": "{\\AA}", "′": "$'$", "″": "$''$",
}  # fmt: skip
# BibTeX counts braces even after a backslash.
_LONE_BRACES = {"{": "\\textbraceleft{}", "}": "\\textbraceright{}"}
_COMMANDS = {mark: command for command, mark in ACCENTS.items()}
_LIGATURE = re.compile(r"(?<=[-–—])(?=[-–—])|(?<=[`‘“!?])(?=[`‘“])|(?<=['’”])(?=['’”])")
_CHARACTER = re.compile(r"[A-Za-z0-9][\u0300-\u036f]+|[^\0-\x7f][\u0300-\u036f]*|[&%$#_{}\\~^<>|\0-\x1f\x7f]")
_ORDINARY = re.compile(r"(?:[A-Za-z0-9 .,:;/()]++|-(?!-))*+")
_GREEK_WORD = re.compile("[\u0386-\u03ce]{4}")

Protector = Callable[[str], list[tuple[int, int]]]


def to_tex(troff: str, protected: Protector | None = None) -> str:
    """`protected` finds the parts of a text whose case a style must not change."""
    if "\\" not in troff and troff.isascii():
        return _with_protection(troff, protected) if protected else plain_to_tex(troff)
    pieces = []
    for run in runs_of(troff):
        if commands := _commands_for(run):
            tex = plain_to_tex(run.text)
            for command in commands:
                # BibTeX keeps the case within braces, unless a backslash comes first in them.
                if protected and tex[:1] == "\\":
                    tex = f"{{{tex}}}"
                tex = f"\\{command}{{{tex}}}"
            pieces.append(tex)
        elif run.keeps_case:
            pieces.append(f"{{{plain_to_tex(run.text)}}}")
        elif protected:
            pieces.append(_with_protection(run.text, protected))
        else:
            pieces.append(plain_to_tex(run.text))
    return "".join(pieces).strip()


def _commands_for(run: Run) -> list[str]:
    """From the inside out."""
    wanted = {
        "emph": run.italic,
        "textbf": run.bold,
        "textsc": run.small_caps,
        "textsuperscript": run.shift > 0,
        "textsubscript": run.shift < 0,
    }
    return [command for command, is_wanted in wanted.items() if is_wanted]


def _with_protection(text: str, protected: Protector) -> str:
    spans = protected(text)
    if not spans:
        return plain_to_tex(text)
    pieces: list[str] = []
    done, has_paired_braces = 0, is_balanced(text)
    for start, end in spans:
        pieces += (
            _encoded(text[done:start], has_paired_braces),
            "{",
            _encoded(text[start:end], has_paired_braces),
            "}",
        )
        done = end
    return "".join(pieces) + _encoded(text[done:], has_paired_braces)


def plain_to_tex(text: str) -> str:
    return text if _ORDINARY.fullmatch(text) else _encoded(text, is_balanced(text))


def is_balanced(text: str) -> bool:
    if "{" not in text and "}" not in text:
        return True
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", text)))
    return min(depths) == 0 == depths[-1]


def _encoded(text: str, has_paired_braces: bool) -> str:
    if _ORDINARY.fullmatch(text):
        return text
    # Greek letters are symbols of mathematics, except in a Greek text.
    is_greek = not text.isascii() and _GREEK_WORD.search(text) is not None

    def form(found: re.Match[str]) -> str:
        if found[0] in _LONE_BRACES and not has_paired_braces:
            return _LONE_BRACES[found[0]]
        return found[0] if is_greek and "\u0370" <= found[0] < "\u0400" else _form(found[0])

    # Doubled quotes mean the same in troff. Other pairs that TeX would join are kept apart.
    parts = _LIGATURE.split(text.replace("``", "“").replace("''", "”"))
    return "{}".join([_CHARACTER.sub(form, part) for part in parts])


@cache
def _form(character: str) -> str:
    """A character, with any combining marks, in TeX; as it is if plain LaTeX has no command for it."""
    if character in _FORMS:
        return _FORMS[character]
    if character[0] < " " or "\x7f" <= character[0] < TIE:
        return " "
    if character[1:] == OVERLINE:
        return "$\\overline{" + _form(character[0]).strip("{$}") + "}$"
    decomposed = normalize("NFD", character)
    letter, marks = decomposed[0], decomposed[1:]
    if marks and letter.isascii() and letter.isalpha() and all(mark in _COMMANDS for mark in marks):
        is_dotless = letter in "ij" and marks[0] < "\u0323"
        tex = "\\" + letter if is_dotless else letter
        for mark in marks:
            command = _COMMANDS[mark]
            tex = f"\\{command}{{{tex}}}" if command.isalpha() or len(tex) > 2 else f"\\{command}{tex}"
        return f"{{{tex}}}"
    if character.isascii() or len(character) > 1 or "\u0400" <= character < "\u2000":
        return character
    return _library_form(character)


def _library_form(character: str) -> str:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    tex: str = get_builtin_uni2latex_dict().get(ord(character), "")
    if math := re.fullmatch(r"\\ensuremath\{(.*)\}", tex):
        tex = f"${math[1]}$"
    if tex.isalpha() and "\u0391" <= character <= "\u03c9":
        return tex  # TeX has no command for a Greek letter that looks like a Latin one.
    # Some of its forms are only look-alikes, or need a package.
    return f"{{{tex}}}" if tex and tex_plain(tex, []) == character else character
