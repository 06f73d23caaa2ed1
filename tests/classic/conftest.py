import shutil
from pathlib import Path

import pytest


@pytest.fixture
def samples(work):
    """The databases of the recorded cases, in the working folder."""
    for file in (Path(__file__).parent / "cases/files").iterdir():
        shutil.copyfile(file, work / file.name)


@pytest.fixture
def tool(capfdbinary, monkeypatch, tmp_path):
    """Run a command line in this process, which is many times quicker than starting one."""
    import shlex
    from importlib import import_module
    from subprocess import CompletedProcess

    from refer_engine.text.source import InputError

    def call(line, stdin=""):
        name, *arguments = shlex.split(line)
        (tmp_path / "stdin").write_bytes(stdin.encode() if isinstance(stdin, str) else stdin)
        refusal = ""
        with open(tmp_path / "stdin") as file, monkeypatch.context() as patch:
            patch.setattr("sys.stdin", file)
            try:
                status = import_module(f"refer_engine.cli.{name}").command(arguments)
            except SystemExit as leaving:
                status = leaving.code
            except InputError as error:
                status, refusal = 1, f"{name}: {error}\n"
        out, err = capfdbinary.readouterr()
        return CompletedProcess(line, status, out.decode(errors="surrogateescape"), err.decode() + refusal)

    return call


@pytest.fixture
def index(tool):
    """mkey piped into inv."""

    def make(mkey, inv="-n idx"):
        done = tool(f"inv {inv}", tool(f"mkey {mkey}").stdout)
        assert done.returncode == 0, done.stderr
        return done

    return make
