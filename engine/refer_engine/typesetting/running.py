"""Checking a book with groff, and building it."""

from collections.abc import Callable
from threading import Event
from typing import NamedTuple

from refer_engine.project.book import Book
from refer_engine.text.findings import Finding
from refer_engine.text.paths import identity
from refer_engine.text.source import InputError
from refer_engine.typesetting.findings import failure_words, groff_findings
from refer_engine.typesetting.jobs import TypesettingJob
from refer_engine.typesetting.messages import Topic
from refer_engine.typesetting.pipeline import GroffPipeline, GroffResult


class Built(NamedTuple):
    """If there is a `failure`, the `output` must not replace an earlier one."""

    output: bytes
    findings: list[Finding]
    remarks: list[str]
    failure: str | None


def check_with_groff(job: TypesettingJob, cancel: Event) -> list[Finding]:
    """Raises MissingProgramError and TypesettingCancelledError."""
    return groff_findings(
        job, GroffPipeline(job.plan, job.programs, cancel, lambda name: None).check(job.assembly)
    )


def build_with_groff(job: TypesettingJob, cancel: Event, report: Callable[[str], None]) -> Built:
    """Raises the same. `report` is told the name of each program as it starts."""
    outcome = GroffPipeline(job.plan, job.programs, cancel, report).typeset(job.assembly)
    return Built(outcome.output, groff_findings(job, outcome), outcome.remarks, _failure(job, outcome))


def _failure(job: TypesettingJob, outcome: GroffResult) -> str | None:
    if failure := outcome.failure:
        errors = [
            each.text
            for each in outcome.messages
            if each.is_error and each.topic is not Topic.NOISE and each.program == failure.program
        ]
        return failure_words(
            failure._replace(last_words=errors[0] if errors else failure.last_words), job.plan.seconds
        )
    # troff goes on without a chapter that it cannot read.
    named = [span.text for span in job.bad_includes]
    for message in outcome.messages:
        if message.topic is Topic.MISSING_FILE and any(message.subject in line for line in named):
            return message.text
    return None


def refuse_to_overwrite(path: str, book: Book) -> None:
    """Raises InputError if the path is that of one of the book's own files."""
    own = [*book.parsed.sources, *(indexed.database.source for indexed in book.databases)]
    if identity(path) in {identity(source.path) for source in own}:
        raise InputError(path, "is one of the files that are typeset, so the result cannot go there")
