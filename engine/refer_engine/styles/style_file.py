"""A style's file: what kind of style it is, and its XML as pandoc should see it."""

import os
import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from refer_engine.document.settings import is_style_file
from refer_engine.styles.catalog import path_of_style
from refer_engine.styles.errors import StyleError
from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

_NAMESPACE = "{http://purl.org/net/xbiblio/csl}"
_PARENT = "independent-parent"
_TITLES = ("title", "title-short", "container-title", "collection-title", "volume-title")


class CslStyle(NamedTuple):
    """`data` is the independent style as pandoc is given it, and `language` the one that it is written for.

    `cites_by_name` is false where a citation is a number or a label. `note_separator` is what stands
    between the works in a note, if they stay in the order in which they are cited.
    """

    name: str
    title: str
    data: bytes
    language: str
    has_notes: bool
    cites_by_name: bool
    note_separator: str
    prints_annotations: bool


def load_style(name: str) -> CslStyle:
    """By its name in the collection, or its path. Raises StyleError."""
    path = name if is_style_file(name) else path_of_style(name)
    return _style(name, path, _read(path))


def _read(path: str) -> bytes:
    try:
        return read_bytes(path)
    except InputError as error:
        raise StyleError(path, f"cannot read the style: {error.cause}") from None


def _parsed(path: str, data: bytes) -> Element:
    """Without CSL's namespace in its tags."""
    try:
        root = ElementTree.fromstring(data)
    except ElementTree.ParseError as error:
        line, _column = error.position
        cause = str(error).rpartition(": line")[0]
        raise StyleError(path, f"the style is not XML ({cause}); mend it or fetch it again", line) from None
    except (LookupError, ValueError) as error:
        raise StyleError(path, f"the style is not XML ({error}); save it as UTF-8") from None
    for element in root.iter():
        element.tag = element.tag.removeprefix(_NAMESPACE)
    return root


@lru_cache(maxsize=16)
def _style(name: str, path: str, data: bytes) -> CslStyle:
    root = _parsed(path, data)
    title, language = root.findtext("info/title") or name, root.get("default-locale")
    parent = root.find(f"info/link[@rel='{_PARENT}']")
    if parent is not None and root.find("citation") is None:
        path = _parent_path(path, parent.get("href", ""))
        data = _read(path)
        root = _parsed(path, data)
    layout = root.find("citation/layout")
    if root.tag != "style" or layout is None:
        raise StyleError(path, "this is no CSL style, since it has no <citation> with a <layout>")
    printed = _variables(layout, {macro.get("name", ""): macro for macro in root.findall("macro")})
    return CslStyle(
        name=name,
        title=title,
        data=_for_pandoc(root, data),
        language=language or root.get("default-locale") or "en-US",
        has_notes=root.get("class") == "note",
        cites_by_name="author" in printed and "citation-number" not in printed,
        note_separator=layout.get("delimiter", "") if root.find("citation/sort") is None else "",
        prints_annotations=root.find(".//text[@variable='annote']") is not None,
    )


def _parent_path(path: str, address: str) -> str:
    """pandoc would fetch the address. A file of that name beside the style comes before the collection's."""
    name = address.rstrip("/").rpartition("/")[2].removesuffix(".csl")
    beside = os.path.join(os.path.dirname(path), f"{name}.csl")
    if os.path.isfile(beside) and not os.path.samefile(beside, path):
        return beside
    try:
        return path_of_style(name)
    except StyleError as error:
        cause = f"it depends on the style '{name}', which is not installed; put {name}.csl beside it"
        raise type(error)(path, cause) from None


def _variables(layout: Element, macros: dict[str, Element]) -> set[str]:
    """Those that a layout may print, itself or through macros."""
    found: set[str] = set()
    waiting, unseen = [layout], dict(macros)
    while waiting:
        for element in waiting.pop().iter():
            if element.tag in ("text", "names", "number"):
                found.update(element.get("variable", "").split())
            if (macro := unseen.pop(element.get("macro", ""), None)) is not None:
                waiting.append(macro)
    return found


def _for_pandoc(root: Element, data: bytes) -> bytes:
    """Mended, and without the comments and indents that pandoc would spend a tenth of its time on."""
    mended = _remove_parent_links(root) + _add_names(root) + _keep_capitals(root)
    # Writing a large style out again would add a tenth to a short run.
    if mended or data[:38].lower() != b'<?xml version="1.0" encoding="utf-8"?>' or b"<![CDATA[" in data:
        root.set("xmlns", _NAMESPACE.strip("{}"))
        data = ElementTree.tostring(root, encoding="unicode").encode()
    return re.sub(rb">\r?\n\s*<(?!/(?:term|single|multiple)>)", b"><", re.sub(rb"(?s)<!--.*?-->", b"", data))


def _remove_parent_links(root: Element) -> int:
    """pandoc would fetch them. Like the next two, it gives the number of its changes."""
    links = [(holder, each) for holder in root.iter() for each in holder if each.get("rel") == _PARENT]
    for holder, link in links:
        holder.remove(link)
    return len(links)


def _add_names(root: Element) -> int:
    """Where a label stands alone, pandoc puts it before the names: "In, editorsHale R"."""
    lacking = [each for each in root.iter("names") if each.find("name") is None and each.findall("label")]
    for names in lacking:
        names.insert(0, Element("name"))
    return len(lacking)


def _keep_capitals(root: Element) -> int:
    """Nothing in a record tells a proper noun from another word, so no title loses a capital."""
    titles = [
        each for each in root.findall(".//text[@text-case='sentence']") if each.get("variable") in _TITLES
    ]
    for title in titles:
        title.set("text-case", "capitalize-first")
    return len(titles)
