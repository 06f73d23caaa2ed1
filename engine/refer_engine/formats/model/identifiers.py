"""DOIs and ISSNs, in the spellings that exporters give them."""

import re

from refer_engine.text.patterns import late_pattern

_DOI = r"10\.[0-9][0-9.]*/\S*[^\s,]"
# doi.org and dx.doi.org, the resolvers of ACM and IEEE, and a library's proxy for any of them.
_RESOLVER = r"(?:https?://)?(?:dx[.-]|www\.)?doi[.-][\w.-]+(?::\d+)?/"
_SPELLED_DOI = late_pattern(rf"(?i)(?:doi:?\s*|info:doi/)?(?P<resolver>{_RESOLVER})?(?P<doi>{_DOI})")
_BARE_DOI = late_pattern(_DOI)


def doi_in(text: str) -> str:
    """The DOI that is all of a text such as `doi:10.1/x` or `http://doi.acm.org/10.1/x`; or nothing."""
    if not (found := _SPELLED_DOI.fullmatch(text)):
        return ""
    if found["resolver"] and is_doi(decoded := unquoted(found["doi"])) and decoded.isprintable():
        # The text is troff, in which a decoded backslash would start an escape.
        return decoded if "\\" not in decoded else found["doi"]
    return found["doi"]


def unquoted(address: str) -> str:
    """With a letter for each escape such as `%2F`."""
    if "%" not in address:
        return address
    from urllib.parse import unquote

    return unquote(address)


def is_doi(text: str) -> bool:
    return _BARE_DOI.fullmatch(text) is not None


def is_issn(text: str) -> bool:
    """RIS and EndNote have one field for an ISSN or an ISBN, which is longer."""
    return re.match(r"\d{4}-?\d{3}[\dXx](?![\d-])", text) is not None
