"""Running a command for its time, peak memory and output."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

BIN = Path(sys.executable).parent
GNU = Path("/usr/bin")
TIME = GNU / "time"


class Measurement(NamedTuple):
    seconds: float
    megabytes: int
    output: bytes


def run(command, folder, cache, repeat=1):
    """The quickest of `repeat` runs, since noise only ever adds time."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("REFER")} | {
        "XDG_CACHE_HOME": str(cache)
    }
    runs = []
    for _ in range(repeat):
        with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile() as peak:
            # A child of this process would start with our peak as its own; time(1) is small.
            measured = [TIME, "--quiet", "--format=%M", f"--output={peak.name}", *command]
            start = time.perf_counter()
            subprocess.run(measured, cwd=folder, env=environment, stdout=output, stderr=subprocess.DEVNULL)
            seconds = time.perf_counter() - start
            output.seek(0)
            runs.append(Measurement(seconds, int(peak.read()) // 1024, output.read()))
    return min(runs)


def shown(seconds):
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms"


def table(*rows):
    head, *body = ("| " + " | ".join(map(str, row)) + " |" for row in rows)
    print(head, "|" + "---|" * len(rows[0]), *body, "", sep="\n", flush=True)
