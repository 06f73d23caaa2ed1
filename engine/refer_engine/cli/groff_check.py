"""The part of refer-ls check that --groff adds."""

import os
from contextlib import suppress
from threading import Event

from refer_engine.checks.books import book_findings
from refer_engine.cli.running import complain
from refer_engine.project.book import Book
from refer_engine.project.listing import list_files
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError
from refer_engine.typesetting.jobs import is_for_groff, job_to_check
from refer_engine.typesetting.programs import MissingProgramError
from refer_engine.typesetting.running import check_with_groff


class GroffCheck:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._complaints: set[str] = set()

    @property
    def is_incomplete(self) -> bool:
        """Whether a program was missing."""
        return bool(self._complaints)

    def documents_under(self, folders: list[str]) -> list[str]:
        """Also those with no citations, if they begin with a request."""
        found, files = [], self._workspace.files
        for folder in folders:
            for path in list_files(os.path.abspath(folder), 20, files, most=1_000_000):
                with suppress(InputError):
                    is_troff = self._workspace.scanner.scan(path).is_troff
                    if is_troff and files.read(path).text.startswith((".", "'")):
                        found.append(path)
        return found

    def findings(self, book: Book) -> list[Finding]:
        """Ours, and groff's."""
        findings = book_findings(book)
        try:
            if is_for_groff(book):
                findings += check_with_groff(job_to_check(book, self._workspace), Event())
        except (MissingProgramError, InputError) as error:
            if str(error) not in self._complaints:
                complain("refer-ls check", str(error))
            self._complaints.add(str(error))
        return findings
