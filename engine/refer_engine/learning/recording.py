"""One call of refer as a run to be kept. Its paths are still absolute."""

import os
from collections import Counter

from refer_engine.learning.calls import CallInput, ReferCall
from refer_engine.learning.databases import DatabasesOfCall
from refer_engine.learning.filters import FilterCalls
from refer_engine.learning.learned import LearnedRun
from refer_engine.learning.lines import Lines, is_marked, share
from refer_engine.learning.sources import SourceTree
from refer_engine.learning.tracing import Clues, find_included, trace


class Recording:
    """`run` is the result. It has no documents if none could be found.

    `missed_filters` says that its text had been through a filter that was not seen to run.
    """

    def __init__(self, call: ReferCall, filters: FilterCalls, tree: SourceTree) -> None:
        self._call, self._tree = call, tree
        self._text = Lines(b"".join(each.content or b"" for each in call.inputs))
        self._before, self.missed_filters = filters.before(call, self._text)
        self._soelims = [each for each in self._before if each.kind == "soelim"]
        self._documents: list[str] = []
        self._included: list[str] = []
        self._generated: dict[str, tuple[str, ...]] = {}
        self._doubts = ["the options that the script named refer adds"] if call.program.adds_options else []
        self._unexplained: Counter[bytes] = Counter()
        self._include_paths = self._find_include_paths()
        for each in call.inputs:
            self._add_input(each)
        # The build may have copied its files to a scratch folder, and run refer there.
        has_lasting_folder = tree.holds(call.folder) and os.path.isdir(call.folder)
        self._folder = call.folder
        if self._documents and not has_lasting_folder:
            self._folder = os.path.dirname(self._documents[-1])
        self.run = self._finished(filters)

    def _finished(self, filters: FilterCalls) -> LearnedRun:
        call = self._call
        databases = DatabasesOfCall(call, self._tree, self._text, self._unexplained)
        self._note_generated_includes()
        preconvs = [each for each in self._before if each.kind == "preconv"]
        decoder = next(iter(preconvs or filters.after(call, self._text)), None)
        if decoder and not self._is_as_saved(filters.content_of(decoder)):
            decoder = None
        include_paths = [path for path in self._include_paths if self._tree.is_lasting(path)]
        return LearnedRun(
            folder=self._folder,
            documents=tuple(dict.fromkeys(self._documents)),
            included=tuple(dict.fromkeys(self._included)),
            program=call.program.name,
            dialect=call.arguments.dialect,
            options=tuple(call.arguments.options),
            databases=tuple(dict.fromkeys(databases.given)),
            default_database=databases.default,
            soelim=self._had_soelim(),
            include_paths=tuple(
                include_paths[:-1] if include_paths[-1:] == [self._folder] else include_paths
            ),
            preconv=bool(preconvs),
            encoding=decoder.arguments.encoding if decoder else None,
            default_encoding=decoder.arguments.default_encoding if decoder else None,
            generated=self._generated | databases.generated,
            doubts=tuple(dict.fromkeys(self._doubts + databases.doubts)),
        )

    def _find_include_paths(self) -> tuple[str, ...]:
        """soelim's, or else those that the `.lf` lines show to have been used."""
        paths = [
            os.path.normpath(os.path.join(call.folder, name))
            for call in self._soelims
            for name in (*call.arguments.include_paths, os.curdir)
        ]
        if not paths:
            marked = [os.path.join(self._call.folder, name) for name in self._text.marks]
            names = [
                name for path in marked if (lines := self._tree.lines(path)) for _, name in lines.inclusions
            ]
            paths = [
                os.path.normpath(path.removesuffix(name))
                for name in names
                for path in marked
                if path.endswith(os.sep + name)
            ]
            paths = [path for path in paths if path != self._call.folder]
        return tuple(dict.fromkeys([*paths, self._call.folder]))

    def _add_input(self, given: CallInput) -> None:
        content, tree = given.content, self._tree
        if content is None:
            # A file that is missing is the build's error. /dev/null and a terminal are no documents.
            if given.identity.startswith("pipe "):
                self._doubts.append("text that refer read from a pipe that could not be watched")
            return
        path = given.path or tree.file_with_identity(given.identity)
        if path and not given.is_written and tree.is_source(path):
            self._documents.append(path)
            return
        text = Lines(content)
        # With several inputs, a filter's files may have gone into another.
        is_filtered = bool(text.marks) or len(self._call.inputs) == 1
        filtered = self._given_to_filters() if is_filtered else []
        clues = self._clues((*filtered, *self._named_in(text, path)))
        origins = trace(text, tree, clues, itself=path)
        is_explained = bool(origins.files) and not origins.unexplained & text.keywords
        if not is_explained and path and self._tree.is_lasting(path):
            self._documents.append(path)
            if given.is_written:
                self._generated[path] = tuple(each.path for each in origins.files)
            return
        self._documents += (each.path for each in origins.files)
        self._included += (path for each in origins.files for path in each.included)
        self._generated |= {each.path: () for each in origins.files if tree.is_written(each.path)}
        self._unexplained += origins.unexplained
        if text.keywords and share(text.keywords, origins.unexplained) > 0.5:
            self._doubts.append("citations that the build adds to the documents, or rewrites")

    def _clues(self, named: tuple[str, ...]) -> Clues:
        return Clues(self._call.folder, named, self._include_paths, self._call.caller)

    def _given_to_filters(self) -> list[str]:
        """Before soelim a file still has its `.so` lines, which may be all that it can be known by."""
        paths = []
        preconvs = [call for call in self._before if call.kind == "preconv"]
        for given in (each for call in (*reversed(self._soelims), *preconvs) for each in call.inputs):
            text = Lines(given.content or b"")
            if given.path and not given.is_written and self._tree.is_source(given.path):
                paths.append(given.path)
            else:
                origins = trace(text, self._tree, self._clues(self._named_in(text, given.path)), given.path)
                paths += (each.path for each in origins.files)
        return paths

    def _named_in(self, text: Lines, path: str) -> tuple[str, ...]:
        """The files that `.lf` lines name, and the parts of a file that an earlier build put together."""
        folders = tuple(dict.fromkeys([*(call.folder for call in self._before), self._call.folder]))
        marked = [find_included(name, folders) for name in text.marks if name != "-"]
        parts = self._tree.parts_of(path) if path and not self._tree.is_written(path) else []
        # eqn marks a start-up file of its own, which is no document.
        return tuple(each for each in (*marked, *parts) if each and self._tree.holds(each))

    def _had_soelim(self) -> bool | None:
        if self._soelims or self._included:
            return True
        return None if self.missed_filters and not self._text.inclusions else False

    def _is_as_saved(self, content: bytes) -> bool:
        """Whether preconv got the documents' own bytes. After iconv its encoding is not theirs."""
        texts = filter(None, map(self._tree.lines, self._documents))
        lines = [line for text in texts for line in text.content.splitlines() if not line.isascii()]
        return not lines or not set(content.splitlines()).isdisjoint(lines)

    def _note_generated_includes(self) -> None:
        for lines in filter(None, map(self._tree.lines, (*self._documents, *self._included))):
            for _, name in lines.inclusions:
                path = find_included(name, self._include_paths)
                if path and self._tree.is_written(path):
                    self._generated.setdefault(path, ())
                elif not path and is_marked(name, self._text.marks):
                    # soelim read it, and the build has removed it since.
                    self._generated.setdefault(os.path.normpath(os.path.join(self._folder, name)), ())
