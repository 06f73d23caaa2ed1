"""The hook definitions, run by pre-commit itself."""

import os
import textwrap
from pathlib import Path

from support import BIN, ROOT, need, run, write_files

MANIFEST = ROOT / ".pre-commit-hooks.yaml"


def test_the_hooks_stop_a_bad_citation_and_tidy_a_database(tool, examples):
    pre_commit, git = tool("pre-commit/bin/pre-commit"), need("git", "git")
    assert run(pre_commit, "validate-manifest", MANIFEST).returncode == 0
    # As system hooks they use the installed refer-ls; pre-commit's own install would need the network.
    hooks = textwrap.indent(MANIFEST.read_text().replace("language: python", "language: system"), "  ")
    bibtex = "@book{key,   title={T}}\n\n\n"
    write_files(
        {
            ".pre-commit-config.yaml": f"repos:\n- repo: local\n  hooks:\n{hooks}",
            "untidy.ref": "%A Ann Author  \n%T Title\n%D 1999\n\n\n",
            "tex.bib": bibtex,
            "code.mm": "#import <Foundation/Foundation.h>\n",
        }
    )
    run(git, "init")

    def commit_checks():
        run(git, "add", "--all")
        return run(pre_commit, "run", env={"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"})

    first = commit_checks()
    assert first.returncode == 1 and b"draft.ms:8:1: error" in first.stdout
    assert Path("untidy.ref").read_text() == "%A Ann Author\n%T Title\n%D 1999\n"
    assert Path("tex.bib").read_text() == bibtex
    Path("draft.ms").unlink()
    second = commit_checks()
    assert second.returncode == 0 and second.stdout.count(b"Passed") == 2, second.stdout.decode()
