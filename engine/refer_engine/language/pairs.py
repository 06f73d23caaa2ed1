"""The macros that come in pairs, and which call closes which."""

from typing import NamedTuple

from refer_engine.language.calls import Call, words
from refer_engine.language.manuscript import INCLUDERS, Manuscript
from refer_engine.language.script import Script
from refer_engine.text.source import Source


class Pair(NamedTuple):
    """`closer` is the whole line that ends it, without the dot. `others` end it too, but have other uses.

    `nests` says that it may be begun again inside itself. `is_strict` says that a missing half does
    harm; other pairs serve only for folding and completion. `is_preprocessed` says that what lies
    between is not troff's to read.
    """

    openers: tuple[str, ...]
    closer: str
    what: str
    nests: bool = False
    is_strict: bool = True
    is_preprocessed: bool = False
    others: tuple[str, ...] = ()

    @property
    def names(self) -> set[str]:
        return {*self.openers, self.closer.split()[0], *self.others}


_PREPROCESSORS = (
    Pair(("TS",), "TE", "table", is_preprocessed=True),
    Pair(("EQ",), "EN", "equation", is_preprocessed=True),
    Pair(("PS",), "PE", "picture", is_preprocessed=True, others=("PF", "PY")),
    Pair(("G1",), "G2", "graph", is_preprocessed=True),
    Pair(("cstart",), "cend", "chemical diagram", is_preprocessed=True),
)
_OF_PACKAGE = {
    "ms": (
        Pair(("DS", "LD", "ID", "CD", "BD", "RD"), "DE", "display"),
        Pair(("FS",), "FE", "footnote"),
        Pair(("KS", "KF"), "KE", "keep", nests=True),
        Pair(("AB",), "AE", "abstract"),
        Pair(("B1",), "B2", "box", nests=True),
        Pair(("XS",), "XE", "contents entry", nests=True),
        Pair(("RS",), "RE", "indent", nests=True, is_strict=False),
        Pair(("QS",), "QE", "quotation", nests=True, is_strict=False),
    ),
    "man": (
        Pair(("UR",), "UE", "link"),
        Pair(("MT",), "ME", "link"),
        Pair(("EX",), "EE", "example", is_strict=False),
        Pair(("RS",), "RE", "indent", nests=True, is_strict=False),
        Pair(("SY",), "YS", "synopsis", is_strict=False),
    ),
    "me": (
        Pair(("(q",), ")q", "quotation", nests=True),
        Pair(("(l",), ")l", "list", nests=True),
        Pair(("(b",), ")b", "block"),
        Pair(("(z",), ")z", "floating block"),
        Pair(("(c",), ")c", "centred block"),
        Pair(("(f",), ")f", "footnote"),
        Pair(("(d",), ")d", "delayed text"),
        Pair(("(x",), ")x", "index entry"),
    ),
    "mm": (
        Pair(("DS", "DF"), "DE", "display", nests=True),
        Pair(("FS",), "FE", "footnote"),
        Pair(("AL", "BL", "DL", "ML", "RL", "VL", "BVL", "LB"), "LE", "list", nests=True, others=("LC",)),
        Pair(("AS",), "AE", "abstract"),
        Pair(("RS",), "RF", "reference"),
        Pair(("B1",), "B2", "box"),
        Pair(("VERBON",), "VERBOFF", "verbatim text"),
        Pair(("WA",), "WE", "address"),
        Pair(("IA",), "IE", "address"),
        Pair(("COVER",), "COVEND", "cover"),
    ),
    "mom": (
        Pair(("QUOTE",), "QUOTE OFF", "quotation"),
        Pair(("BLOCKQUOTE",), "BLOCKQUOTE OFF", "quotation"),
        Pair(("EPIGRAPH",), "EPIGRAPH OFF", "epigraph"),
        Pair(("FOOTNOTE",), "FOOTNOTE OFF", "footnote"),
        Pair(("ENDNOTE",), "ENDNOTE OFF", "endnote"),
        Pair(("FLOAT",), "FLOAT OFF", "float"),
        Pair(("LIST",), "LIST OFF", "list", nests=True, others=("QUIT_LISTS",)),
        Pair(("CODE",), "CODE OFF", "code", is_strict=False),
    ),
    "mdoc": (
        Pair(("Bl",), "El", "list", nests=True),
        Pair(("Bd",), "Ed", "display", nests=True),
        Pair(("Rs",), "Re", "reference"),
    ),
}
# One macro of mom's both begins and ends a thing. Any argument but these ends it.
_MOM_OPENING = {
    "QUOTE": "ADJUST",
    "BLOCKQUOTE": "ADJUST",
    "EPIGRAPH": "BLOCK",
    "FOOTNOTE": "INDENT",
    "ENDNOTE": "",
    "FLOAT": "ADJUST FORCE SPAN INDENT CENTER CENTRE RIGHT NO_SHIM NO_FLEX TARGET",
    "LIST": "BULLET DASH DIGIT ALPHA alpha ROMAN roman USER PLAIN VARIABLE",
    "CODE": "BR BREAK SPREAD",
}
# Older papers have macros of their own by these names, which unlike those of ms take text.
_AMBIGUOUS = frozenset(("BD", "CD", "LD", "RD"))
_CLOSING_ALL = ("LC", "QUIT_LISTS")


class Matched(NamedTuple):
    """One half is None if it is missing. An opener that lacks its closer must have had it by `limit`."""

    pair: Pair
    opener: Call | None
    closer: Call | None
    limit: int = 0


def pairs_of(package: str | None) -> tuple[Pair, ...]:
    return (*_OF_PACKAGE.get(package or "", ()), *_PREPROCESSORS)


def match_pairs(script: Script, manuscript: Manuscript, *, doubts_unknown: bool = True) -> list[Matched]:
    """A half is given as missing only if nothing that we cannot follow could have supplied it.

    Without `doubts_unknown` a macro that is defined nowhere, such as one half typed, is taken to do nothing.
    """
    pairs = [pair for pair in pairs_of(manuscript.package) if not pair.names.isdisjoint(script.names)]
    if not pairs:
        return []
    includes = (call for call in script.running(INCLUDERS) if not manuscript.included_by(script, call))
    unseen = list(includes)
    unknown = script.running(manuscript.unknown_names) if doubts_unknown else []
    matched = []
    for pair in pairs:
        if pair.is_preprocessed:
            # A preprocessor knows nothing of macros and conditions.
            calls = [call for call in script.calls(pair.names) if _is_seen_by_preprocessor(script, call)]
            matched += _match(pair, script.source, calls, doubtful=set(unseen))
            continue
        calls = script.running(pair.names)
        doubtful = {*unseen, *filter(script.is_conditional, calls)}
        doubtful.update(call for call in calls if call.name in _AMBIGUOUS and words(script.source, call))
        doubtful.update(call for call in unknown if call.name not in pair.names)
        doubtful.update(script.running(manuscript.callers_of(pair.names) - pair.names))
        matched += _match(pair, script.source, calls, doubtful)
    return matched


def _is_seen_by_preprocessor(script: Script, call: Call) -> bool:
    is_at_margin = call.start == script.source.line_start(call.start) + 1
    return is_at_margin and script.source.text[call.start - 1] == "." and not script.region_at(call.start)


def _match(pair: Pair, source: Source, calls: list[Call], doubtful: set[Call]) -> list[Matched]:
    """A doubtful call may have closed all that is open, and may have opened more."""
    matched: list[Matched] = []
    opened: list[Call] = []
    last_doubt = -1
    for call in sorted(doubtful.union(calls)) if doubtful else calls:
        if call in doubtful:
            last_doubt = call.start
        elif call.name in _CLOSING_ALL:
            matched += (Matched(pair, opener, call) for opener in opened)
            opened = []
        elif _opens(pair, source, call):
            if opened and not pair.nests and (earlier := opened.pop()).start > last_doubt:
                matched.append(Matched(pair, earlier, None, limit=call.start))
            if not _reads_file(source, call):
                opened.append(call)
        elif opened:
            matched.append(Matched(pair, opened.pop(), call))
        elif last_doubt < 0 and call.name not in pair.others:
            matched.append(Matched(pair, None, call))
    unclosed = (opener for opener in opened if opener.start > last_doubt)
    return [*matched, *(Matched(pair, opener, None, limit=len(source.text)) for opener in unclosed)]


def _opens(pair: Pair, source: Source, call: Call) -> bool:
    if call.name not in _MOM_OPENING or " " not in pair.closer:
        return call.name in pair.openers
    given = words(source, call)
    return not given or given[0].rstrip("0123456789") in _MOM_OPENING[call.name].split()


def _reads_file(source: Source, call: Call) -> bool:
    """`.PS < file` is a whole picture."""
    return call.name == "PS" and source.text[call.end : source.line_end(call.end)].lstrip().startswith("<")
