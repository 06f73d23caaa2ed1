"""The tags and entities with which CSL-JSON, and in practice every other format, marks up text."""

import re
from collections.abc import Iterable, Iterator

from refer_engine.formats.markup.troff import from_plain, from_runs, runs_of
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.escapes import Run, merged

# Crossref passes on its publishers' JATS and MathML, mostly with these prefixes.
_TAG = late_pattern(
    r"<(?P<closes>/?)(?P<prefix>jats:|mml:)?(?P<name>[a-z][a-z0-9-]*)(?P<attributes> [^<>]{0,300})?/?>", re.I
)
_ENTITY = late_pattern(r"&(?:amp;)?(#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_BLOCKS = frozenset({"p", "div", "title", "sec", "h1", "h2", "h3", "h4", "li", "ul", "br"})
_INLINE = frozenset(
    {"i", "em", "italic", "b", "strong", "bold", "sup", "sub", "inf", "sc", "scp", "span", "u", "tt", "a"}
)
_MATHEMATICS = frozenset({"math", "mrow", "mi", "mn", "mo", "mtext", "msub", "msup", "msubsup"})
# How each child of a MathML element is shifted.
_CHILD_SHIFTS = {"msub": (0, -1), "msup": (0, 1), "msubsup": (0, -1, 1), "mmultiscripts": (0, -1, 1)}


class _OpenTag:
    def __init__(self, name: str, look: Run) -> None:
        self.name = name
        self.look = look
        self.children = 0


def without_entities(text: str) -> str:
    """Only whole entities count, so `R&D` stays. Some exporters escape twice, as in `&amp;lt;`."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    from html import unescape
    from html.entities import html5

    name = entity[1]
    if name[0] == "#":
        return unescape(f"&{name};")
    return html5.get(name + ";") or entity[0].replace("&amp;", "&")


def from_rich_text(text: str) -> str:
    """As troff. A tag that is never closed is ordinary text."""
    text = without_entities(text)
    return from_runs(merged(without_tags([Run(text)]))) if "</" in text else from_plain(text)


def plain_of_rich_text(text: str) -> str:
    text = without_entities(text)
    return "".join(run.text for run in without_tags([Run(text)])) if "</" in text else text


def without_tags(runs: Iterable[Run]) -> Iterator[Run]:
    """The runs, set as the tags in their text say."""
    runs = merged(runs)
    closed = {tag["name"].lower() for run in runs for tag in _TAG.finditer(run.text) if tag["closes"]}
    open_tags = [_OpenTag("", Run(""))]
    for run in runs:
        done = 0
        for tag in _TAG.finditer(run.text):
            name = tag["name"].lower()
            is_known = name in _INLINE or name in _BLOCKS or name in _MATHEMATICS
            if not (tag["prefix"] or name == "br" or (is_known and name in closed)):
                continue
            yield _within(open_tags[-1], run.with_text(run.text[done : tag.start()]))
            done = tag.end()
            if name in _BLOCKS:
                yield Run(" ")
            elif not tag["closes"]:
                opened = _opened(open_tags[-1], name, tag["attributes"] or "")
                if not tag[0].endswith("/>"):
                    open_tags.append(opened)
            elif len(open_tags) > 1:
                open_tags.pop()
        yield _within(open_tags[-1], run.with_text(run.text[done:]))


def _opened(parent: _OpenTag, name: str, attributes: str) -> _OpenTag:
    look = parent.look
    shifts = _CHILD_SHIFTS.get(parent.name, ())
    if parent.children < len(shifts):
        look = look._replace(shift=shifts[parent.children] or look.shift)
    parent.children += 1
    if name in ("i", "em", "italic"):
        look = look._replace(italic=not look.italic)
    elif name in ("b", "strong", "bold"):
        look = look._replace(bold=True)
    elif name == "sup":
        look = look._replace(shift=1)
    elif name in ("sub", "inf"):
        look = look._replace(shift=-1)
    elif name in ("sc", "scp") or "small-caps" in attributes:
        look = look._replace(small_caps=True)
    elif "nocase" in attributes:
        look = look._replace(keeps_case=True)
    return _OpenTag(name, look)


def _within(tag: _OpenTag, run: Run) -> Run:
    if tag.name in _MATHEMATICS or tag.name in _CHILD_SHIFTS:
        run = run.with_text(run.text.strip())
    return Run(
        run.text,
        italic=run.italic or tag.look.italic,
        bold=run.bold or tag.look.bold,
        shift=run.shift or tag.look.shift,
        small_caps=run.small_caps or tag.look.small_caps,
        keeps_case=run.keeps_case or tag.look.keeps_case,
    )


def to_rich_text(troff: str, *, fonts: bool = True) -> str:
    """Without `fonts`, only raised and lowered text is tagged, since that changes the meaning."""
    if troff.isascii() and "\\" not in troff:
        return troff
    runs = runs_of(troff)
    if not fonts:
        runs = merged(Run(run.text, shift=run.shift) for run in runs)
    return "".join(map(_tagged, runs)).strip()


def _tagged(run: Run) -> str:
    text = run.text
    if run.italic:
        text = f"<i>{text}</i>"
    if run.bold:
        text = f"<b>{text}</b>"
    if run.small_caps:
        text = f'<span style="font-variant:small-caps;">{text}</span>'
    if run.shift > 0:
        text = f"<sup>{text}</sup>"
    if run.shift < 0:
        text = f"<sub>{text}</sub>"
    if run.keeps_case:
        text = f'<span class="nocase">{text}</span>'
    return text
