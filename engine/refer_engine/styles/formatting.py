"""A job's result: from the cache, or else from pandoc."""

import json
import os
from typing import Any

from refer_engine.search import cache
from refer_engine.styles.pandoc import find_pandoc, run_pandoc
from refer_engine.styles.pandoc_output import StyledList, read_list
from refer_engine.styles.plan import StyleJob

# Change it when the same job would give pandoc another input.
_KIND = "styled3"


def format_job(job: StyleJob) -> list[StyledList]:
    """Raises StyleError."""
    pandoc = find_pandoc()
    if not job.lists:
        return []
    program = os.stat(pandoc.path)
    digest = cache.digest(repr((pandoc.path, program.st_size, program.st_mtime_ns, job)))
    # An entry is named after a path, and a document that comes down a pipe has none.
    name = os.path.join(os.sep, digest.hex())
    lists: list[list[Any]]
    if stored := cache.load(name, _KIND, digest):
        lists = json.loads(bytes(stored[0]))
    else:
        lists = run_pandoc(pandoc, job)
        cache.store(name, _KIND, digest, [json.dumps(lists).encode()])
    return [read_list(blocks, plan, job) for blocks, plan in zip(lists, job.lists, strict=True)]
