"""What the releases promised. These tests pass on them too, and use nothing private.

Add to them freely. Changing or removing an expectation breaks somebody's program or files.

The first release (commit cf0d96d) wrote these in files/, which must never be written again:

    gnu.i                indxbib -d . -c common -n 0 -o gnu refs more
    lesk.i[abcd]         mkey refs more | inv -n -d lesk
    imported/*.ref       refer-ls convert --to refer, from export.*; utf8.ref with --utf8
    imported/*.troff     refer -B, from the .ref file of the same name

The second (commit 3eebbab) wrote these:

    detailed/converted.*          as those in imported/
    learned/refer-learned.json    refer-ls learn -- make
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import BIN


@pytest.fixture(autouse=True)
def stored_files(work):
    shutil.copytree(Path(__file__).parent / "files", work, dirs_exist_ok=True)
    # An index counts only if it is newer than its databases, and git keeps no times.
    for database in ("refs", "more"):
        os.utime(database, (0, 0))


@pytest.fixture
def shell():
    """What a shell line prints, messages included."""

    def run(line):
        done = subprocess.run(
            ["sh", "-c", line],
            env=os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        return done.stdout.decode(errors="replace")

    return run


@pytest.fixture
def assert_effect(shell):
    """A shell line is understood, and what it prints has the pattern."""

    def check(line, effect):
        output = shell(line)
        assert re.search(effect, output), output
        assert "usage:" not in output and "Traceback" not in output

    return check
