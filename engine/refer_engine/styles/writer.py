"""A Resolution as troff in a CSL style."""

import os
import re

from refer_engine.citing.resolver import Listing, Resolution
from refer_engine.formats.markup.troff import runs_of
from refer_engine.output.gnu_writer import GnuWriter
from refer_engine.styles.formatting import format_job
from refer_engine.styles.pandoc_output import NOT_FOUND, LinkedRun, StyledList, plain_text
from refer_engine.styles.plan import DocumentPlan, plan_document, style_of
from refer_engine.styles.signals import PlacedCitation, attach_styled
from refer_engine.styles.style_file import CslStyle
from refer_engine.styles.troff_runs import TroffRuns
from refer_engine.styles.wording import list_heading
from refer_engine.styles.works import work_of

# preconv, which may run after refer, looks for such a tag in the first two lines.
_CODING_TAG = re.compile(rb"\.lf .*\n(.*-\*-.*coding.*\n)")
# A note style takes account of the most.
_ANY_STYLE = CslStyle(
    name="",
    title="",
    data=b"",
    language="",
    has_notes=True,
    cites_by_name=True,
    note_separator="",
    prints_annotations=False,
)


def write_styled(resolution: Resolution) -> bytes:
    """Raises StyleError."""
    plan = plan_document(resolution, style_of(resolution))
    body = _body(resolution, plan, format_job(plan.job))
    if not plan.job.lists:
        return body
    tag = _CODING_TAG.match(body)
    return b"".join([tag[1] if tag else b"", _macros(has_notes=plan.job.style.has_notes), body])


def styled_fingerprint(resolution: Resolution) -> bytes:
    """Equal for two resolutions only if their outputs are, and made without pandoc or the style."""
    plan = plan_document(resolution, _ANY_STYLE)
    unformatted = [StyledList([NOT_FOUND] * len(each.groups), {}, False) for each in plan.job.lists]
    annotations = [_annotations(listing) for listing in plan.listings]
    return _body(resolution, plan, unformatted) + ascii((plan.job.lists, annotations)).encode()


def _macros(*, has_notes: bool) -> bytes:
    with open(os.path.join(os.path.dirname(__file__), "csl.tmac"), "rb") as file:
        lines = file.read().splitlines()
    code = [line + b"\n" for line in lines if not line.startswith(b'.\\"')]
    return b"".join([*code, b".csl-number-notes\n" if has_notes else b""])


def _body(resolution: Resolution, plan: DocumentPlan, lists: list[StyledList]) -> bytes:
    return _StyledWriter(resolution, plan, lists).write_all(resolution)


def _annotations(listing: Listing) -> dict[str, str]:
    """What `annotate` and -B ask for, by the identifiers of the works."""
    name = listing.settings.annotation_field
    annotated = (each.fields for each in listing.references if name and each.fields.get(name))
    return {work_of(fields).identifier: " ".join(fields.all(name)) for fields in annotated}


class _StyledWriter(GnuWriter):
    """Copies the text and keeps the line numbers as GNU refer does."""

    def __init__(self, resolution: Resolution, plan: DocumentPlan, lists: list[StyledList]) -> None:
        super().__init__(resolution.parsed.settings)
        self._job = plan.job
        # By identity, since a file that is read twice has equal citations.
        self._groups: dict[int, PlacedCitation] = {}
        self._lists: dict[int, str] = {}
        for number, styled in enumerate(lists):
            anchors = {work: f"csl-{number + 1}-{work}" for work in styled.entries}
            runs = TroffRuns(anchors, keeps_utf8=self.settings.utf8)
            for members, citation in zip(plan.citations[number], styled.citations, strict=True):
                self._groups[id(members[0])] = PlacedCitation(members, citation, runs)
            listing = plan.listings[number]
            self._lists[id(listing)] = self._list(styled, listing, anchors, runs)

    def write_held_line(self) -> None:
        placed = [self._groups[id(each)] for each in self.citations if id(each) in self._groups]
        if placed:
            # A blank line stays one.
            blank = "\n" if self.line == "\n" else ""
            self.line = blank + attach_styled(self.line.removesuffix("\n"), placed)
        self.write(self.line + self.marks)

    def write_listing(self, listing: Listing) -> None:
        self.write(self._lists.get(id(listing), ""))

    def _list(self, styled: StyledList, listing: Listing, anchors: dict[str, str], runs: TroffRuns) -> str:
        if not styled.entries:
            return '.\\" No list is written here.\n'
        annotations = {} if self._job.style.prints_annotations else _annotations(listing)
        heading = runs.escaped(list_heading(self._job.style, self._job.language))
        labels = sorted((entry.label for entry in styled.entries.values()), key=lambda x: len(plain_text(x)))
        lines = [f'.csl-list "{heading}" {styled.is_hanging:d}']
        # The longest label need not be the widest.
        lines += (f'.csl-label "{runs.line(label)}"' for label in labels[-20:] if label)
        for work, entry in styled.entries.items():
            lines.append(f'.csl-entry {anchors[work]} "{runs.line(entry.label)}"')
            lines.append("\n.br\n".join(runs.lines(entry.text)) or "\\&")
            if work in annotations:
                lines += ".br", *runs.lines([LinkedRun(run) for run in runs_of(annotations[work])])
        return "\n".join([*lines, ".csl-list-end\n"])
