"""refer-ls extract: just the records that documents cite."""

import os

from refer_engine.checks.books import book_findings
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.convert import write_output
from refer_engine.cli.running import complain
from refer_engine.database.records import Record
from refer_engine.formats.export import FORMATS, write_records
from refer_engine.project.workspace import Workspace
from refer_engine.rules.files import UNCERTAIN_ENCODING
from refer_engine.rules.rule import ERROR
from refer_engine.text.encoding_names import tagged_as_utf8


def command(arguments: list[str]) -> int:
    parser = parser_for(
        "extract", "Write the records that documents cite, as a database to send along with them."
    )
    parser.add_argument("documents", nargs="+", metavar="DOCUMENT")
    parser.add_argument("--to", choices=FORMATS, default="refer")
    parser.add_argument("-o", "--output", metavar="FILE", help="instead of standard output")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    workspace = Workspace([os.getcwd()], encoding=options.encoding)
    paths = [os.path.abspath(name) for name in options.documents]
    for path in paths:
        workspace.files.read(path)
    books = list(dict.fromkeys(map(workspace.book, paths)))
    findings = [finding for book in books for finding in book_findings(book)]
    errors = [finding for finding in findings if finding.severity == ERROR]
    for finding in errors + [each for each in findings if each.rule is UNCERTAIN_ENCODING]:
        place = f"{shown(finding.span.source.path)}:{finding.span.line}"
        complain("refer-ls extract", f"{place}: {finding.message} [{finding.code}]")
    databases = list(dict.fromkeys(indexed.database for book in books for indexed in book.databases))
    cited = {each.matches.records[0] for book in books for each in book.cited if each.matches.records}
    # In the order of the search, so that an ambiguous citation still finds the same record first.
    records = sorted(cited, key=lambda record: (databases.index(record.database), record.number))
    inputs = [source.path for book in books for source in book.parsed.sources]
    inputs += (database.source.path for database in databases)
    write_output(_text(records, options.to), options.output, inputs)
    return int(bool(errors))


def _text(records: list[Record], form: str) -> str:
    """A refer record is copied as it stands, since even its spacing can reach the output."""
    if form == "refer":
        return "\n".join(tagged_as_utf8(record.text) + "\n" for record in records)
    return write_records([record.fields for record in records], form)
