"""Finding pandoc and running it, once for a job."""

import json
import os
import re
from importlib.util import find_spec
from typing import Any, NamedTuple

from refer_engine.styles.errors import INSTALL, NotInstalledError, StyleError
from refer_engine.styles.pandoc_input import element, pandoc_document
from refer_engine.styles.plan import StyleJob

# Earlier versions misread today's styles: 3.6 drops "Chapter" from a locator in APA.
OLDEST_VERSION = (3, 9)
_SECONDS = 600
# Much of a short run goes to touching new memory and to full collections. So it allocates in one small
# area, and collects old data only beyond 256 MB.
_RUNTIME_OPTIONS = ("+RTS", "-H1m", "-A1m", "-O256m", "-RTS")


class Pandoc(NamedTuple):
    """`is_packaged` says that it came with the `styles` extra, which sees to its version."""

    path: str
    is_packaged: bool


def find_pandoc() -> Pandoc:
    """Without starting it. Raises NotInstalledError."""
    spec = find_spec("pypandoc")
    if spec and spec.origin:
        name = "pandoc.exe" if os.name == "nt" else "pandoc"
        if os.path.isfile(path := os.path.join(os.path.dirname(spec.origin), "files", name)):
            return Pandoc(path, is_packaged=True)
    from shutil import which

    if on_path := which("pandoc"):
        return Pandoc(os.path.abspath(on_path), is_packaged=False)
    raise NotInstalledError("pandoc", f"a style needs it, and it is not installed; run {INSTALL}")


def _run(pandoc: Pandoc, arguments: list[str], folder: str) -> tuple[bytes, str]:
    """Its output, and its complaint if it failed."""
    import subprocess

    try:
        done = subprocess.run(
            [pandoc.path, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            cwd=folder,
            timeout=_SECONDS,
            check=False,
        )
    except OSError as error:
        raise NotInstalledError(pandoc.path, f"cannot be run: {error.strerror}; run {INSTALL}") from None
    except subprocess.TimeoutExpired:
        return b"", f"it did not finish in {_SECONDS} seconds"
    if done.returncode == 0:
        return done.stdout, ""
    complaint = done.stderr.decode(errors="replace").partition("stack traceback")[0]
    return b"", " ".join(complaint.split())[:500] or f"it ended with status {done.returncode}"


def _check_version(pandoc: Pandoc, folder: str) -> None:
    output, _complaint = _run(pandoc, ["--version"], folder)
    found = re.search(rb"([0-9]+)\.([0-9]+)", output)
    if found is None or (int(found[1]), int(found[2])) < OLDEST_VERSION:
        version = found[0].decode() if found else "unknown"
        oldest = ".".join(map(str, OLDEST_VERSION))
        cause = f"its version is {version}, and a style needs {oldest} or later; run {INSTALL}"
        raise NotInstalledError(pandoc.path, cause)


def run_pandoc(pandoc: Pandoc, job: StyleJob) -> list[list[Any]]:
    """The blocks of each list. Raises StyleError."""
    from tempfile import TemporaryDirectory

    document = pandoc_document(job)
    # Our own data folder keeps the user's templates and init.lua out of it.
    arguments = [*_RUNTIME_OPTIONS, "--sandbox", "--data-dir=.", "--quiet", "--from=json", "--to=json"]
    if len(job.lists) == 1:
        # The same as the filter does, without the cost of Lua.
        _attributes, blocks = document["blocks"][0]["c"]
        document["meta"]["nocite"] = element("MetaInlines", blocks.pop()["c"])
        document["blocks"] = blocks
        arguments += "--citeproc", "--csl=style.csl", "--bibliography=works1.json"
    else:
        arguments += "--lua-filter", os.path.join(os.path.dirname(__file__), "each_list.lua")
    files = {"style.csl": job.style.data, "document.json": json.dumps(document).encode()}
    for number, plan in enumerate(job.lists, 1):
        files[f"works{number}.json"] = f"[{','.join(work.json for work in plan.works)}]".encode()
    with TemporaryDirectory(prefix="refer-") as folder:
        if not pandoc.is_packaged:
            _check_version(pandoc, folder)
        for name, data in files.items():
            with open(os.path.join(folder, name), "wb") as file:
                file.write(data)
        output, complaint = _run(pandoc, [*arguments, "document.json"], folder)
    if complaint:
        raise StyleError(f"style '{job.style.name}'", f"pandoc cannot apply it: {complaint}")
    blocks = json.loads(output)["blocks"]
    return [blocks] if len(job.lists) == 1 else [division["c"][1] for division in blocks]
