"""The DOI that a word stands for."""

import re
from urllib.parse import unquote

from refer_engine.formats.model.identifiers import doi_in

# Since April 2007 a number is a month and a serial; before, an archive came first. A subject class
# after the archive, and a version, are no part of the DOI.
_ARXIV = re.compile(
    r"(?ix) (?: arxiv[:\s]\s* | (?:https?://)? (?:\w+\.)? arxiv\.org/ (?:abs|pdf|html)/ )?"
    r"(?: (?P<new> \d\d(?:0[1-9]|1[0-2]) \.\d{4,5} ) | (?P<archive>[a-z-]+) (?:\.[a-z-]+)? (?P<old>/\d{7}) )"
    r"(?:v\d+)? (?:\.pdf)? /? (?:[?\#]\S*)? (?:\s*\[[\w.-]+\])?"
)
# Many publishers end an article's address with its DOI.
_PUBLISHERS_PAGE = re.compile(
    r"(?i)https?://[^/\s]+/(?:doi|article|chapter|book)/(?:[a-z]+/)?(10\.\d{4,9}(?:/|%2F)[^\s?#]+)\S*"
)
_LABEL = re.compile(r"(?i)^(?:urn:)?doi[:\s]\s*")
_LONGEST = 2000


def doi_of(word: str) -> str:
    """Or nothing. The word may be an address, an arXiv number, or copied with the punctuation around it."""
    if len(word) > _LONGEST or not word.strip().isprintable():
        return ""
    word = _LABEL.sub("", _without_punctuation(word.strip()))
    if arxiv := _ARXIV.fullmatch(word):
        return "10.48550/arXiv." + (arxiv["new"] or arxiv["archive"].lower() + arxiv["old"])
    if page := _PUBLISHERS_PAGE.fullmatch(word):
        word = unquote(page[1])
    elif re.match(r"(?i)https?://", word):
        word = re.sub(r"(?i)%2F", "/", word.partition("?")[0])
    return doi_in(word)


def _without_punctuation(word: str) -> str:
    word = word.rstrip(".,;")
    for opening, closing in ("<>", "()", "[]", '""'):
        if word.startswith(opening) and word.endswith(closing):
            word = word.removeprefix(opening).removesuffix(closing)
    # Brackets are common inside DOIs, but come in pairs.
    if word.count(")") > word.count("("):
        word = word.removesuffix(")")
    return word.rstrip(".,;")
