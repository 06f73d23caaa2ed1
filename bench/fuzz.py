"""Coverage-guided fuzzing of one reader. It needs `pip install atheris`, and is no part of CI.

usage: fuzz.py document|commands|label|database|project|index|foreign [libFuzzer options]
"""

import os
import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

with atheris.instrument_imports(include=["refer_engine"]):
    from readers import READERS, SEEDS

if __name__ == "__main__":
    name, *options = sys.argv[1:]
    findings = f"-artifact_prefix={Path.cwd()}/"
    with tempfile.TemporaryDirectory() as scratch:
        corpus, project = Path(scratch, "corpus"), Path(scratch, "project")
        corpus.mkdir()
        (project / ".git").mkdir(parents=True)
        os.chdir(project)
        os.environ["XDG_CACHE_HOME"] = scratch
        for number, seed in enumerate(SEEDS[name]()):
            (corpus / str(number)).write_bytes(seed if isinstance(seed, bytes) else seed.encode())
        atheris.Setup(
            [sys.argv[0], findings, "-max_len=1500", "-timeout=10", *options, str(corpus)], READERS[name]
        )
        atheris.Fuzz()
