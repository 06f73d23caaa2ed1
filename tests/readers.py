"""One exercise for each reader. Whatever the input, it may raise InputError and nothing else.

The property tests feed them generated text, and bench/fuzz.py feeds them from a fuzzer.
"""

import os
from contextlib import suppress
from pathlib import Path

from refer_engine.checks.books import book_findings
from refer_engine.checks.files import check_files
from refer_engine.checks.fixes import fixes_for
from refer_engine.citing.environment import BuildEnvironment
from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import resolve
from refer_engine.classic.hunting import Hunter, HuntOptions
from refer_engine.classic.items import FileReader
from refer_engine.cli import indxbib, pubindex
from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT, Database
from refer_engine.dialects.dialect import Invocation, dialect_named
from refer_engine.document.interpreter import COMMANDS
from refer_engine.editing import navigation, outline
from refer_engine.editing.blocks import signature_at
from refer_engine.editing.completion import complete_document
from refer_engine.editing.formatting import format_database
from refer_engine.editing.hover import document_hover, record_hover
from refer_engine.editing.manual import LABEL_STYLES
from refer_engine.editing.record_completion import complete_database
from refer_engine.editing.refactoring import refactorings
from refer_engine.formats.export import FORMATS, write_records
from refer_engine.index_files.covered import database_files
from refer_engine.project.file_kinds import DatabaseFile, classify
from refer_engine.project.workspace import Workspace
from refer_engine.text.decoding import UNSTATED, decode
from refer_engine.text.files import Files
from refer_engine.text.source import InputError, Source, Span
from samples import REFS, block, cite, paper
from support import ROOT

BUILDS = [("gnu", "-e"), ("gnu", "-P -l -cA -a"), ("utroff", "-i -dA -cAT -a -l3"), ("heirloom", "-sA+T -k")]


def _workspace(files):
    workspace = Workspace([os.getcwd()])
    for name, content in files.items():
        workspace.open(
            decode(os.path.abspath(name), content if isinstance(content, bytes) else content.encode())
        )
    return workspace, {name: workspace.buffers[os.path.abspath(name)] for name in files}


def _build(workspace, source):
    for name, options in BUILDS:
        dialect = dialect_named(name)
        settings = dialect.read_options([*options.split(), "-prefs"], Invocation(), os.path.exists).settings
        parsed = ParsedInput(dialect.rules, settings, workspace.loader, BuildEnvironment()).read([source])
        dialect.write(resolve(parsed, dialect.labeller()))


def _places(source):
    return [*range(0, len(source.text), 1 + len(source.text) // 5), len(source.text)]


def document(data):
    with suppress(InputError):
        workspace, sources = _workspace({"p.ms": data, "refs": REFS})
        source = sources["p.ms"]
        _build(workspace, source)
        book = workspace.book(source.path)
        for finding in book_findings(book):
            fixes_for(finding, book, workspace)
        outline.document_symbols(book, source)
        navigation.hints(book, Span(source, 0, len(source.text)))
        for offset in _places(source):
            document_hover(book, source, offset)
            complete_document(book, source, offset, workspace, True)
            list(refactorings(classify(source, workspace), offset))
            for step in book.parsed.steps:
                if hasattr(step.node, "body"):
                    signature_at(step.node, offset)


def commands(data):
    document(b".R1\ndatabase refs\n" + data + b"\n.R2\n" + cite("cherry", "# kurt", "wirth").encode())


def label(data):
    commands(b'sort A+; label "' + data.replace(b"\n", b" ") + b'"')


def database(data):
    with suppress(InputError):
        text = paper("a", "wirth 1971", "gödel", commands=["sort A+T", "abbreviate A", "label @.r.cD.y%a"])
        workspace, sources = _workspace({"refs": data, "p.ms": text + block("annotate", "bibliography refs")})
        source = sources["refs"]
        _build(workspace, sources["p.ms"])
        check_files([each.path for each in sources.values()], workspace)
        if isinstance(file := classify(source, workspace), DatabaseFile):
            format_database(file)
            indexed = file.indexed
            list(outline.colours(indexed.database, Span(source, 0, len(source.text))))
            for offset in _places(source):
                complete_database(indexed, source, offset)
                if record := indexed.database.record_at(offset):
                    record_hover(record, file.scope, offset)


def project(data):
    with suppress(InputError):
        for name in ("Makefile", "build.sh", "refer.toml"):
            Path(name).write_bytes(data)
        workspace, sources = _workspace({"p.ms": cite("lesk")})
        book_findings(workspace.book(sources["p.ms"].path))


def foreign(data):
    with suppress(InputError):
        workspace, sources = _workspace({"refs": data})
        check_files([sources["refs"].path], workspace)
        fields = [record.fields for record in workspace.loader.indexed(sources["refs"]).database]
        for form in FORMATS:
            write_records(fields, form)


_INDEX_FILES = ("refs.i", "refs.ia", "refs.ib", "refs.ic")


def _sound_indexes():
    Path("refs").write_text(REFS)
    indxbib.command(["-h5", "refs"])
    pubindex.command(["-h5", "refs"])
    return [b"||||".join(Path(name).read_bytes() for name in _INDEX_FILES)]


def index(data):
    for name, content in zip(_INDEX_FILES, data.split(b"||||"), strict=False):
        Path(name).write_bytes(content)
    for layout in (GNU_LAYOUT, ATT_LAYOUT):
        with suppress(InputError):
            database_files("refs", layout, Files())
        with suppress(InputError):
            [
                hit.text
                for hit in Hunter(
                    "refs", layout, FileReader(UNSTATED, lambda message: None), HuntOptions(1)
                ).search(["wirth", "pascal"])
            ]


READERS = {each.__name__: each for each in (document, commands, label, database, project, foreign, index)}

# Sound inputs for a fuzzer to start from.
SEEDS = {
    "document": lambda: [
        (ROOT / "examples/draft.ms").read_text(),
        paper("# lesk\n%P 1", "$LIST$") + ".lf 3 x\n.so p.ms\n",
    ],
    "commands": lambda: (
        ["\n".join(style.commands) for style in LABEL_STYLES]
        + [f"{name} A 1 2" for name in COMMANDS]
        + list(COMMANDS)
    ),
    "label": lambda: ["(A.n|Q)<', '>D.y-2%a*", "@?L~%I:T.c.r.a&%01"],
    "database": lambda: [
        REFS,
        "%A Bo, Al and G\\(:o\\*:\n# x\n%T \\fIa\\[u00F6]\n%T b\n%%M\n.x\n%K k\n\n@book{k,\n title={x}}\n",
    ],
    "project": lambda: [
        "D = a\ninclude Makefile\nexport REFER=$(D:a=b)\n%.ps: %.ms $(wildcard *.ms)\n\tcd . && cat $^ | "
        "refer -ep $(D) | groff -R\n",
        'databases = ["a"]\noptions = "-e -l3"\ndocuments = ["*.ms"]\ndialect = "utroff"\nignore = []\n',
    ],
    "foreign": lambda: [
        write_records([r.fields for r in Database(Source("refs", REFS))][3:5], form) for form in FORMATS
    ],
    "index": _sound_indexes,
}
