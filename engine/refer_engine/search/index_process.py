"""Indexing a large database with a second process, since Python runs one thread at a time.

If that process fails in any way, the index is made here.
"""

import marshal
import os
import subprocess
import sys
from bisect import bisect_left
from contextlib import ExitStack, suppress
from tempfile import TemporaryFile

from refer_engine.search import index_job
from refer_engine.search.index import Index
from refer_engine.search.index_job import IndexJob

# Less than half, as the other process also has to start, and to sort and send what it made.
_OTHER_SHARE = 0.42
_LIBRARY_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_PROGRAM = f"import sys; sys.path.append(sys.argv[1]); from {index_job.__name__} import work; work()"


class SharedIndexing:
    """The second process starts at once. This one takes a share only of an index that `is_awaited`."""

    def __init__(self, job: IndexJob, *, is_awaited: bool) -> None:
        self._job = job
        text = job.database.text
        # An empty line ends a record in every layout, so the text can be divided before any is found.
        gap = text.find("\n\n", int(len(text) * _OTHER_SHARE)) if is_awaited else -1
        self._division = gap + 1 or len(text)
        self._other: _OtherProcess | None = None
        if _can_start_python():
            with suppress(OSError):
                self._other = _OtherProcess(job, self._division)

    def finish(self) -> Index:
        if self._other:
            first = bisect_left(self._job.database.bounds[::2], self._division)
            found = self._job.words_from(first)
            with suppress(OSError, subprocess.CalledProcessError, EOFError, ValueError):
                earlier = self._other.index()
                return earlier.followed_by(found) if found else earlier
        return self._job.build()


def _can_start_python() -> bool:
    """In a program that embeds Python, `sys.executable` may be that program."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores > 1 and os.path.basename(sys.executable or "").lower().startswith("python")


class _OtherProcess:
    """It indexes the text before `end`. With pipes for files, one process would wait for the other."""

    def __init__(self, job: IndexJob, end: int) -> None:
        with ExitStack() as on_failure, TemporaryFile() as given:
            self._result = on_failure.enter_context(TemporaryFile())
            job.write(given, end)
            given.seek(0)
            self._process = subprocess.Popen(
                # Isolated, so that nothing is imported from the current folder.
                [sys.executable, "-I", "-S", "-B", "-c", _PROGRAM, _LIBRARY_FOLDER],
                stdin=given,
                stdout=self._result,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            on_failure.pop_all()

    def index(self) -> Index:
        with self._result as result:
            if status := self._process.wait():
                raise subprocess.CalledProcessError(status, sys.executable)
            result.seek(0)
            words, starts, postings = marshal.loads(result.read())
        return Index.from_parts(memoryview(words), memoryview(starts), memoryview(postings))
