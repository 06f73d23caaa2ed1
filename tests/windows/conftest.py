"""The commands and the server under Wine, with a project on drive C: and the checkout on Z:."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from support import ROOT, lacking, need, run, write_files

TOOLS = ROOT / ".tools/windows"


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.slow)


class Windows:
    """`folder` is the project as this machine sees it, and `path` as Windows does."""

    def __init__(self, folder, cache):
        self.folder, self.path = folder, f"C:\\{folder.name}"
        launcher = "Z:" + str(Path(__file__).with_name("launch.py")).replace("/", "\\")
        python = next(TOOLS.glob("python/**/python.exe"))
        self.command = [need("wine", "wine"), str(python), "-X", f"pycache_prefix=Z:{cache}", launcher]
        self.env = {"WINEPREFIX": str(TOOLS.resolve() / "prefix"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}

    def write(self, files):
        write_files(files, self.folder)

    def run(self, *arguments, stdin=b"", cwd=None):
        """In the project's folder, unless another is given."""
        return run(*self.command, *arguments, stdin=stdin, env=self.env, cwd=cwd or self.folder)


@pytest.fixture(scope="session")
def bytecode(tmp_path_factory):
    return tmp_path_factory.mktemp("windows-bytecode")


@pytest.fixture
def windows(bytecode):
    if not (TOOLS / "installed").exists():
        lacking("a Windows Python", ".ci/install-windows")
    folder = Path(tempfile.mkdtemp(prefix="My Paper ", dir=TOOLS.resolve() / "prefix/drive_c"))
    (folder / ".git").mkdir()
    machine = Windows(folder, bytecode)
    # Wine's own processes would otherwise start under the first command, and hold its pipes open.
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    subprocess.run([need("wineserver", "wine"), "--persistent=20"], env=os.environ | machine.env, **quiet)
    subprocess.run([machine.command[0], "cmd", "/c", "exit"], env=os.environ | machine.env, **quiet)
    yield machine
    shutil.rmtree(folder)
