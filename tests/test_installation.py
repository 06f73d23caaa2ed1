"""Installed outside the checkout, every command works. It downloads packages, so only CI runs it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from support import ROOT, need, run

SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
USES = {
    "refer": ("paper.ms", "", "Lesk1978"),
    "refer-ls": ("check draft.ms", "", "Did you mean"),
    "ref2bib": ("references.ref", "", "@article{KerChe75"),
    "mkey": ("references.ref", "", "kernig"),
    "inv": ("-v keys", "references.ref:0,5\tword\n", "1 key"),
    "indxbib": ("references.ref", "", ""),
    "pubindex": ("references.ref", "", ""),
    "hunt": ("references.ref", "lesk\n", "Inverted"),
    "lkbib": ("-p references.ref lesk", "", "Inverted"),
    "lookbib": ("references.ref", "lesk\n", "Inverted"),
    "sortbib": ("references.ref", "", "Inverted"),
    "addbib": ("-a new.ref", "n\nAl Bo\n", "Author:"),
    "roffbib": ("references.ref", "", "BIBLIOGRAPHY"),
}


@pytest.mark.skipif(not os.environ.get("CI"), reason="downloads packages; set CI=true to run it")
@pytest.mark.timeout(1800)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_elsewhere(work, source):
    def must(*command):
        subprocess.run(list(map(str, command)), check=True, timeout=900)

    if source == "wheel":
        must(sys.executable, "-m", "build", "--outdir", work / "dist", ROOT)
        (requirement,) = (work / "dist").glob("*.whl")
    else:
        need("git", "git")
        requirement = f"git+{ROOT.as_uri()}"
    installed = work.parent / "installed"
    must(sys.executable, "-m", "venv", installed)
    must(installed / "bin/pip", "install", "--quiet", requirement)
    shutil.copytree(ROOT / "examples", work, dirs_exist_ok=True)
    assert USES.keys() == SCRIPTS.keys()
    for name, (arguments, text, expected) in USES.items():
        done = run(installed / "bin" / name, *arguments.split(), stdin=text)
        assert done.returncode == (name == "refer-ls"), done.stderr
        assert expected in re.sub(r".\x08|\x1b\[\d+m", "", done.stdout.decode())
        assert (installed / f"share/man/man1/{name}.1").is_file()
    request = b'{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
    assert (
        b"hoverProvider"
        in run(
            installed / "bin/refer-ls", stdin=b"Content-Length: %d\r\n\r\n%s" % (len(request), request)
        ).stdout
    )
