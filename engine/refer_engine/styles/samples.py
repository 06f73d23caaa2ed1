"""One article, cited and listed in a style, for choosing among styles."""

from typing import NamedTuple

from refer_engine.database.fields import parse_fields
from refer_engine.styles.formatting import format_job
from refer_engine.styles.pandoc_output import StyledCitation, StyledEntry
from refer_engine.styles.plan import CitationGroup, CitedWork, ListPlan, StyleJob
from refer_engine.styles.style_file import load_style
from refer_engine.styles.works import work_of

_RECORD = """\
%A Brian W. Kernighan
%A Lorinda L. Cherry
%T A system for typesetting mathematics
%J Communications of the ACM
%V 18
%N 3
%P 151-157
%D 1975
"""


class StyleSample(NamedTuple):
    citation: StyledCitation
    entry: StyledEntry | None


def style_sample(name: str) -> StyleSample:
    """It may wait for pandoc. Raises StyleError."""
    style, work = load_style(name), work_of(parse_fields(_RECORD, False))
    group = CitationGroup((CitedWork(work, "", ""),), note=1 if style.has_notes else 0)
    [styled] = format_job(StyleJob(style, style.language, (ListPlan((group,), (work,)),)))
    return StyleSample(styled.citations[0], styled.entries.get(work.identifier))
