"""The descendants of Lesk's refer: Heirloom's, its fork utroff, and Plan 9's."""

import re
from collections.abc import Callable
from functools import partial

from refer_engine.citing.att_labeller import AttLabeller
from refer_engine.citing.parsed_input import ParsingRules
from refer_engine.database.records import ATT_LAYOUT
from refer_engine.dialects.dialect import Dialect, Invocation, UsageError
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.parser import Syntax
from refer_engine.document.settings import DatabaseName
from refer_engine.output.att_writer import Names, write_att
from refer_engine.rules.citations import (
    AMBIGUOUS_REFERENCE,
    IGNORED_FIELDS,
    INVISIBLE_TEXT,
    LIST_WITHOUT_ACCUMULATE,
    MISSING_REFERENCE,
    UNATTACHED_LABEL,
)
from refer_engine.search.matching import AttRule
from refer_engine.search.words import unicode_words
from refer_engine.text.findings import Finding

_HEIRLOOM_FLAGS = "abBcefklnpPsS"


def read_options(
    flags: str, arguments: list[str], invocation: Invocation, is_file: Callable[[str], bool]
) -> Invocation:
    """One flag to a word, with its value attached. A flag that is not in `flags` is ignored."""
    words = list(arguments)
    while words and words[0].startswith("-") and words[0] != "-":
        word = words.pop(0)
        if word == "--":
            break
        letter, value = word[1], word[2:]
        if letter == "p" and not value:
            if not words:
                raise UsageError("option -p needs a value")
            value = words.pop(0)
        if letter in flags:
            invocation = _apply(invocation, letter, value)
    return invocation._replace(files=tuple(words))


def _leading_number(text: str) -> int:
    digits = re.match("[0-9]{1,9}", text)
    return int(digits[0]) if digits else 0


def _apply(invocation: Invocation, letter: str, value: str) -> Invocation:
    setting, label = invocation.setting, invocation.settings.att_label
    match letter:
        case "a":
            return setting(reverse=f"A{_leading_number(value) or ''}")
        case "b":
            return setting(label_in_text=False, label_in_reference=value == "1")
        case "B":
            annotation = value[:1] or "X", value[1:].removeprefix(".") or "AP"
            changed = setting(annotation=annotation, label_in_text=False, label_in_reference=False)
            return changed._replace(lists_databases=True)
        case "c":
            return setting(capitalize=value)
        case "d":
            return setting(name_parts=value)
        case "e":
            return setting(accumulate=True)
        case "f":
            return setting(att_label=label._replace(first_number=_leading_number(value or "1")))
        case "i":
            return setting(iso_order=True, accumulate=True)
        case "k":
            return setting(att_label=label._replace(field=value[:1] or "L"))
        case "l":
            name, _, year = value.partition(",")
            return setting(att_label=label._replace(lengths=(_leading_number(name), _leading_number(year))))
        case "n":
            return setting(default_database=False)
        case "p":
            return setting(
                databases=(
                    *invocation.settings.databases,
                    DatabaseName(value, Origin(OriginKind.DATABASE_OPTION)),
                )
            )
        case "P":
            return setting(move_punctuation=True)
        case "s":
            return setting(sort=value or "AD", accumulate=True)
    return setting(att_label=label._replace(is_social=True))


def _headline(finding: Finding) -> str:
    kept = " ".join(word for word in unicode_words(finding.span.text).split() if AttRule().term(word))
    known = {MISSING_REFERENCE: "No such paper", AMBIGUOUS_REFERENCE: "Too many hits"}
    return f"{known[finding.rule]}: {kept}" if finding.rule in known else ""


def _dialect(name: str, program: str, flags: str, names: Names) -> Dialect:
    rules = ParsingRules(
        Syntax(extensions=False, dots=True), ATT_LAYOUT, lambda _: AttRule(), always_default=True
    )
    return Dialect(
        name=name,
        program=program,
        read_options=partial(read_options, flags),
        rules=rules,
        labeller=partial(AttLabeller, names.fields),
        write_unstyled=partial(write_att, names=names),
        stops=True,
        headline=_headline,
        unspoken=(LIST_WITHOUT_ACCUMULATE, UNATTACHED_LABEL, IGNORED_FIELDS, INVISIBLE_TEXT),
    )


_AND = Names("A", "and", "\\s-2AND\\s+2")
HEIRLOOM = _dialect("heirloom", "Heirloom refer", _HEIRLOOM_FLAGS, _AND)
UTROFF = _dialect("utroff", "utroff refer", _HEIRLOOM_FLAGS + "di", Names("AE", "&", "&"))
PLAN9 = _dialect("plan9", "Plan 9 refer", _HEIRLOOM_FLAGS, _AND)
