"""refer-ls add: append records to a database, and print the words that cite each."""

import os
import sys

from refer_engine.adding.destinations import Destination, database_paths, destination, project_database
from refer_engine.adding.dois import doi_of
from refer_engine.adding.fetching import DoiResolver, ResolverUnavailableError
from refer_engine.adding.known_works import KnownWorks
from refer_engine.adding.planning import Addition, plan
from refer_engine.adding.works import Work
from refer_engine.classic.items import vetted
from refer_engine.classic.locking import turn_at
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.convert import exit_status, problem_lines, source_translation
from refer_engine.cli.encodings import stated_encodings
from refer_engine.cli.running import complain, write
from refer_engine.database.summary import summary
from refer_engine.project.workspace import Workspace
from refer_engine.text.decoding import StatedEncodings
from refer_engine.text.files import STANDARD_INPUT, read_source
from refer_engine.text.source import InputError, Source
from refer_engine.text.writing import save_edits


def command(arguments: list[str]) -> int:
    parser = parser_for("add", "Append records to a database, and print the words that cite each.")
    parser.add_argument(
        "what",
        nargs="+",
        metavar="WHAT",
        help="a DOI, an arXiv number or address, a file in any format or of DOIs, or - for standard input",
    )
    parser.add_argument("-p", dest="database", metavar="DATABASE", help="instead of the project's")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    workspace = Workspace()
    if options.database:
        path = os.path.abspath(os.path.expanduser(options.database))
    else:
        path = project_database(workspace, os.getcwd())
    gathered = _Gathered(KnownWorks(_destination(path, workspace).scope), stated_encodings(options.encoding))
    for what in options.what:
        gathered.add(what)
    if gathered.works:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with turn_at(path):
            # Somebody may have saved the database while the resolver was being asked.
            workspace.refresh()
            into = _destination(path, workspace)
            vetted(into.source, _say)
            addition = plan(gathered.works, into)
            if addition.edit:
                save_edits(into.source, [addition.edit])
        _report(addition, into)
    return int(gathered.has_failed)


def _say(message: str) -> None:
    complain("refer-ls add", message)


def _destination(path: str, workspace: Workspace) -> Destination:
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(shown(path), "cannot be written: Permission denied")
    real = workspace.files.real
    books = workspace.books_near(os.path.abspath(os.path.basename(path)))
    using = [book for book in books if real(path) in map(real, database_paths(book))]
    return destination(path, workspace, using)


class _Gathered:
    """The works that the operands name. One that fails is reported, and the others go on."""

    def __init__(self, known: KnownWorks, stated: StatedEncodings) -> None:
        self.works: list[Work] = []
        self.has_failed = False
        self._known, self._stated = known, stated
        self._resolver: DoiResolver | None = DoiResolver()
        self._fetched: dict[str, Work] = {}

    def add(self, what: str) -> None:
        try:
            if what == STANDARD_INPUT or os.path.exists(what):
                self._add_file(read_source(what, self._stated, streams=True))
            elif doi := doi_of(what):
                self._add_doi(doi)
            else:
                raise InputError(what, "is no file, DOI or arXiv number")
        except InputError as error:
            self._fail(error)

    def _fail(self, error: InputError) -> None:
        _say(str(error))
        self.has_failed = True

    def _add_file(self, source: Source) -> None:
        lines = {
            number: line
            for number, line in enumerate(source.text.split("\n"), 1)
            if line.strip() and not line.startswith("#")
        }
        if not lines:
            raise InputError(source.path, "holds no record or DOI")
        if doi_of(lines[min(lines)]):
            for number, line in lines.items():
                if doi := doi_of(line):
                    self._add_doi(doi)
                else:
                    self._fail(InputError(source.path, "this line is no DOI or arXiv number", number))
            return
        translation = source_translation(source, passing=True)
        sys.stderr.writelines(problem_lines(source, translation.problems))
        self.has_failed |= bool(exit_status([translation]))
        self.works += map(Work, translation.database)

    def _add_doi(self, doi: str) -> None:
        if work := self._fetched.get(doi.lower()) or self._known.with_doi(doi):
            self.works.append(work)
        elif self._resolver is None:
            self._fail(InputError(doi, "not asked for"))
        else:
            try:
                work = self._fetched[doi.lower()] = self._resolver.fetch(doi)
                self.works.append(work)
            except InputError as error:
                self._fail(error)
                if isinstance(error, ResolverUnavailableError):
                    self._resolver = None


def _report(addition: Addition, into: Destination) -> None:
    name = shown(into.source.path)
    if addition.edit and not into.exists:
        _say(f"created {name}")
    for record, is_new, words, is_unique in addition.works:
        place = f"{shown(record.head.source.path)}:{record.head.line}"
        _say(f"{'added' if is_new else 'already there'}: {summary(record.fields)} ({place})")
        if not is_unique:
            _say(f"warning: no words find only that record; give it a key of its own in {name}")
        sys.stderr.flush()
        write(f"{words}\n".encode("utf-8", "surrogateescape"))
        sys.stdout.flush()
    for cited in addition.disturbed:
        span = cited.citation.keywords
        _say(f"{shown(span.source.path)}:{span.line}: warning: this citation now finds a new record too")
