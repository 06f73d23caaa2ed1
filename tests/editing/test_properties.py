"""What holds of formatting and completion, whatever the database."""

import os

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.checks.portability import portability_findings
from refer_engine.citing.environment import BuildEnvironment
from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import resolve
from refer_engine.database.records import Database
from refer_engine.dialects.dialect import Invocation, dialect_named
from refer_engine.editing.completion import complete_document
from refer_engine.editing.formatting import tidy
from refer_engine.text.findings import Edit, edited
from refer_engine.text.source import Source
from samples import cite
from strategies import DATABASES, QUERIES, REFS, WORDS, workspace_with

DIALECTS = st.sampled_from(["gnu", "utroff"])


@settings(max_examples=300)
@given(DATABASES, st.sampled_from(["gnu", "heirloom"]))
def test_formatting_is_idempotent_and_never_changes_the_output(text, name):
    dialect = dialect_named(name)

    def tidied(text):
        source = Source("refs", text)
        return edited(source, tidy(Database(source, dialect.rules.layout)))

    def output(text):
        loader = workspace_with({"refs": text}).loader
        cited, listed = (
            dialect.read_options([flag, "-prefs"], Invocation(), bool).settings for flag in ("-s", "-B")
        )
        readings = [
            ParsedInput(dialect.rules, cited, loader, BuildEnvironment()).read([Source("p", cite(*WORDS))]),
            ParsedInput(dialect.rules, listed, loader, BuildEnvironment()).read_databases(listed.databases),
        ]
        return [dialect.write(resolve(parsed, dialect.labeller())) for parsed in readings]

    assert tidied(tidied(text)) == tidied(text)
    assert output(tidied(text)) == output(text)


@settings(max_examples=250)
@given(REFS, QUERIES | st.just(""), DIALECTS, st.booleans())
def test_every_accepted_completion_resolves_to_its_record(refs, typed, dialect, can_repair):
    workspace = workspace_with({"p.ms": cite(typed), "refs": refs}, dialect=dialect, databases=("refs",))
    source = workspace.buffers[os.path.abspath("p.ms")]
    offset = len(source.text) - len("\n.]\n")
    for item in complete_document(workspace.book(source.path), source, offset, workspace, can_repair):
        workspace.open(Source(source.path, edited(source, [Edit(item.typed, item.text), *item.repairs])))
        matches = workspace.book(source.path).cited[0].matches
        places = [f"refs:{record.head.line}" for record in matches.records]
        own = item.whole_preview()[-1].pieces[-1].text
        if "ambiguous" not in item.detail:
            assert places == [own]
            warnings = list(portability_findings(workspace.book(source.path), None))
            assert bool(warnings) == ("not portable" in item.detail)
        assert can_repair or not item.repairs
