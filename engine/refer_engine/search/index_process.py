"""Indexing a large database with a second process, since Python runs one thread at a time.

If that process fails in any way, the index is made here.
"""

import marshal
import os
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryFile

from refer_engine.search import index_job
from refer_engine.search.index import Index
from refer_engine.search.index_job import IndexJob

# A little more than half, as the other process has to start first.
_OWN_SHARE = 0.54
_LIBRARY_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_PROGRAM = f"import sys; sys.path.append(sys.argv[1]); from {index_job.__name__} import work; work()"


def build_in_two(job: IndexJob) -> Index:
    """Every search waits for the index of all words, so both processes work on that.

    An index of some fields is made while the writer types, so all of it is left to the other.
    """
    if _can_start_python():
        middle = 0 if job.fields else int(len(job.database) * _OWN_SHARE)
        with suppress(OSError, subprocess.CalledProcessError, EOFError, ValueError):
            return _divided_at(middle, job)
    return job.index_from(0)


def _can_start_python() -> bool:
    """In a program that embeds Python, `sys.executable` may be that program."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores > 1 and os.path.basename(sys.executable or "").lower().startswith("python")


def _divided_at(middle: int, job: IndexJob) -> Index:
    # Isolated, so that nothing is imported from the current folder.
    command = [sys.executable, "-I", "-S", "-B", "-c", _PROGRAM, _LIBRARY_FOLDER, str(middle)]
    # With pipes, one process would wait for the other to read.
    with TemporaryFile() as given, TemporaryFile() as result:
        job.write(given)
        given.seek(0)
        with subprocess.Popen(
            command,
            stdin=given,
            stdout=result,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process:
            found = job.words_before(middle)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        result.seek(0)
        words, starts, postings = marshal.loads(result.read())
    rest = Index.from_parts(memoryview(words), memoryview(starts), memoryview(postings))
    return rest.after(found) if found else rest
