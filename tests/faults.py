"""Ways to make a command fail from outside, and a database large enough to be cached."""

import resource
import signal
import subprocess
import sys

from support import BIN, run

LARGE = "".join(f"%A Al Name{n:04}\n%T Title number{n:04} of many\n%D 1990\n\n" for n in range(6000))


def limited(*command, **resources):
    def restrict():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        for name, most in resources.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))

    done = subprocess.run(
        [BIN / command[0], *command[1:]], capture_output=True, preexec_fn=restrict, timeout=60
    )
    assert b"Traceback" not in done.stderr
    return done


def killed_at_rename(*arguments):
    """Run refer-ls, and kill it when it is about to put a finished file in place."""
    script = (
        "import os; os.replace = lambda *_: os.kill(os.getpid(), 9); from refer_ls.main import main; main()"
    )
    assert run(sys.executable, "-c", script, *arguments).returncode == -9
