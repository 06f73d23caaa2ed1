"""TeX text as a reader sees it.

pylatexenc supplies the symbols. Its parser takes a millisecond for a title and drops fonts and unknown
commands, so groups and accents are followed here, in one pass.
"""

import re
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from refer_engine.formats.markup.troff import TIE
from refer_engine.troff.escapes import Run

ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323",
    "c": "\u0327", "k": "\u0328", "b": "\u0331",
}  # fmt: skip
_MARKS = ACCENTS | {
    "grave": "\u0300", "acute": "\u0301", "hat": "\u0302", "tilde": "\u0303", "bar": "\u0304",
    "breve": "\u0306", "dot": "\u0307", "ddot": "\u0308", "check": "\u030c", "not": "\u0338",
    "vec": "\u20d7", "t": "\u0361",
}  # fmt: skip
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "~": TIE}
_LOGOS = ("TeX", "LaTeX", "BibTeX", "XeTeX", "LuaTeX", "ConTeXt", "METAFONT")
_SYMBOLS = {
    **{name: name for name in (*_LOGOS, *"&%$#_{}")},
    **dict.fromkeys((" ", "\n", "\t", "\\", ",", ";", ":", "par", "newline", "space", "quad"), " "),
    **dict.fromkeys(("", "-", "/", "@", "!", "relax", "protect", "xspace", "left", "right"), ""),
    "textbackslash": "\\", "textasciicircum": "^", "textasciitilde": "~", "textbraceleft": "{",
    "textbraceright": "}", "textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_",
    "textquotesingle": "'", "textquotedbl": '"', "textperiodcentered": "·", "slash": "/", "sqrt": "√",
    "i": "ı", "j": "ȷ", "LaTeXe": "LaTeX2e", "S": "§", "P": "¶", "pounds": "£", "ldots": "…",
}  # fmt: skip

# What a command does to the font: of its argument, or for a declaration of the rest of the group.
_COMMANDS = {
    "emph": "toggle", "mkbibemph": "toggle", "textit": "italic", "textsl": "italic", "mathit": "italic",
    "mkbibitalic": "italic", "textbf": "bold", "mathbf": "bold", "mkbibbold": "bold", "textup": "roman",
    "textnormal": "roman", "enquote": "quote", "mkbibquote": "quote", "noopsort": "hide",
    "noop": "hide", "hspace": "hide", "vspace": "hide", "frac": "fraction",
    **dict.fromkeys(
        ("textrm", "textsf", "texttt", "textsc", "text", "mbox", "hbox", "ensuremath", "mathrm", "mathsf",
         "mathtt", "mathcal", "mathbb", "mathfrak", "operatorname", "textsuperscript", "textsubscript",
         "underline", "overline", "NoCaseChange"),
        "",
    ),
}  # fmt: skip
_DECLARATIONS = {
    "em": "toggle", "it": "italic", "itshape": "italic", "sl": "italic", "slshape": "italic",
    "bf": "bold", "bfseries": "bold", "rm": "roman", "upshape": "roman", "normalfont": "roman",
    **dict.fromkeys(("sc", "scshape", "tt", "ttfamily", "sf", "sffamily", "cal", "small"), ""),
}  # fmt: skip

_MARKUP = re.compile(r"[\\$~]|--|``|''|[!?]`")
_TOKEN = re.compile(
    r"\\(?:url|path|nolinkurl|(?P<link>href))\s*\{(?P<verbatim>[^{}]*)\}"
    r"|\\(?P<word>[A-Za-z]+)\s*|\\(?P<sign>.?)"
    r"|(?P<script>_(?:\d|\{\d+\})|\^(?:[123]|\{[123]\}|\\circ\b|\{\\circ\}))"
    r"|---?|``|''|[!?]`|[^\\{}$~`'!?^_-]+|.",
    re.S,
)
_SCRIPTS = {"^1": "¹", "^2": "²", "^3": "³", "^\\circ": "°"}


class _Group(NamedTuple):
    """The font inside a pair of braces, and what is printed at its end."""

    italic: bool = False
    bold: bool = False
    is_hidden: bool = False
    closing: str = ""

    def after(self, effect: str) -> "_Group":
        return _Group(
            not self.italic
            if effect == "toggle"
            else effect == "italic" or (self.italic and effect != "roman"),
            effect == "bold" or (self.bold and effect != "roman"),
            self.is_hidden or effect == "hide",
            self.closing,
        )


def has_markup(tex: str) -> bool:
    """Whether there is more to it than text and braces."""
    return _MARKUP.search(tex) is not None


def without_braces(tex: str) -> str:
    return tex.replace("{", "").replace("}", "")


def verbatim(tex: str) -> str:
    """A URL or DOI, which some programs escape although BibTeX's styles do not expect it."""
    if "\\" not in tex and "{" not in tex:
        return tex
    return without_braces(re.sub(r"\\url\s*(?=\{)|\\(?=[_%&#$~])", "", tex).replace("\\textunderscore", "_"))


@cache
def _library_symbols() -> dict[str, str]:
    from pylatexenc.latex2text import get_default_latex_context_db

    meanings = ((m.macroname, m.simplify_repl) for m in get_default_latex_context_db().iter_macro_specs())
    # The others are templates, stand-ins such as "<cit.>", and today's date.
    return {
        name: meaning
        for name, meaning in meanings
        if isinstance(meaning, str) and (len(meaning) == 1 or meaning.replace(" ", "") == name)
    }


def symbol(name: str) -> str | None:
    """What a command without arguments prints."""
    return _SYMBOLS[name] if name in _SYMBOLS else _library_symbols().get(name)


def tex_runs(tex: str, unknown: list[str]) -> list[Run]:
    """Commands without a known meaning are added to `unknown`.

    Such a command gives way to its argument, and stays as text if it has none.
    """
    runs: list[Run] = []
    groups = [_Group()]
    effect = closing = marks = ""
    has_math, in_math = (tex.count("$") - tex.count("\\$")) % 2 == 0, False
    for token in _TOKEN.finditer(tex):
        text, group = token[0], groups[-1]
        name = token["word"] or token["sign"]
        if name is not None:
            has_argument = tex.startswith("{", token.end()) and not tex.startswith("{}", token.end())
            text = ""
            if name in _MARKS:
                marks = _MARKS[name] + marks[:8]
            elif name in _DECLARATIONS:
                groups[-1] = group.after(_DECLARATIONS[name])
            elif name in _COMMANDS:
                effect = _COMMANDS[name] * has_argument
                text, closing = {"quote": ("“", "”"), "fraction": ("", "/")}.get(effect, ("", ""))
            elif name in ("(", ")"):
                in_math = name == "("
            elif (printed := symbol(name)) is not None:
                text = printed if name else "\\"
            else:
                unknown.append("\\" + name)
                text = "" if has_argument and name.isalpha() else token[0]
        elif token["verbatim"] is not None:
            text = verbatim(token["verbatim"])
            if token["link"] and tex.startswith("{", token.end()):
                text, closing = "", f" ({text})"
        elif token["script"]:
            text = without_braces(text)
            text = _SCRIPTS.get(text, text[1:]) if in_math else text
        elif text == "{":
            groups.append(
                group.after(effect)._replace(closing=closing) if effect or closing or group.closing else group
            )
            text = effect = closing = ""
        elif text == "}":
            text = group.closing or {"\u0303": "~", "\u0302": "^"}.get(marks, "")
            marks = ""
            group = groups[-2] if len(groups) > 1 else group
            del groups[max(len(groups) - 1, 1) :]
        elif text == "$" and has_math:
            text, in_math = "", not in_math
        else:
            text = _LIGATURES.get(text, text)
        if marks and (text := text.lstrip()):
            letter = {"ı": "i", "ȷ": "j"}.get(text[0], text[0])
            text, marks = normalize("NFC", letter + marks) + text[1:], ""
        if text and not group.is_hidden:
            runs.append(Run(text, group.italic, group.bold))
    return runs


def tex_plain(tex: str, unknown: list[str]) -> str:
    return "".join(run.text for run in tex_runs(tex, unknown)) if has_markup(tex) else without_braces(tex)
