"""What the tests share: the installed commands, and the programs they are compared with."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent


def lacking(what, package):
    """Skip for want of a program, except in CI, where that is a failure."""
    reason = f"needs {what}, from {package}"
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def need(program, package):
    """The path of another project's program, never of our own command of the same name."""
    folders = [f for f in os.environ["PATH"].split(os.pathsep) if not Path(f, "refer-ls").exists()]
    return shutil.which(program, path=os.pathsep.join(folders)) or lacking(program, f"the package {package}")


@cache
def groff_version():
    """That of the GNU refer on the path, such as (1, 23)."""
    said = subprocess.run([need("refer", "groff"), "-v"], capture_output=True, text=True).stdout
    return tuple(map(int, re.search(r"(\d+)\.(\d+)", said).groups()))


def gnu_dialect():
    """The dialect in which our refer equals the GNU refer on the path."""
    return "gnu-1.24" if groff_version() >= (1, 24) else "gnu"


def comparable(output):
    """refer's output, less what GNU refer gets wrong: from 1.23 on, the numbers of `.lf` lines."""
    return re.sub(rb"\.lf \d+", b".lf", output) if groff_version() >= (1, 23) else output


def run(program, *arguments, stdin=b"", env=None, cwd=None):
    """Run one of our commands by name, or any program by path. Output is bytes."""
    done = subprocess.run(
        [BIN / program, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        env=os.environ | (env or {}),
        cwd=cwd,
        capture_output=True,
        timeout=120,
    )
    assert b"Traceback" not in done.stderr, done.stderr.decode(errors="replace")
    return done


def write_files(files, folder="."):
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
