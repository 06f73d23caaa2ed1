"""refer-ls learn: run the user's build once, and note how it runs refer."""

import os
import shlex
import signal
import sys
import tempfile
from argparse import REMAINDER
from contextlib import suppress

from refer_engine.cli.arguments import parser_for, shown
from refer_engine.cli.running import complain
from refer_engine.learning.build_files import BuildFiles
from refer_engine.learning.learned import FILE_NAME, LearnedBuild, LearnedRun, learned_files
from refer_engine.learning.programs import UNKNOWN
from refer_engine.learning.silence import reasons
from refer_engine.learning.sources import SourceTree
from refer_engine.learning.updating import LearnedNow, earlier_build, learn, save
from refer_engine.project.listing import list_files
from refer_engine.project.workspace import Workspace
from refer_engine.text.files import Files
from refer_engine.text.source import InputError

_DEPTH, _MOST_ENTRIES = 12, 100_000
_MOST_SHOWN = 10


def command(arguments: list[str]) -> int:
    parser = parser_for("learn", f"Run a build once, and note in {FILE_NAME} how it runs refer.")
    parser.usage = "refer-ls learn [--fresh] -- COMMAND [ARG...]"
    parser.add_argument("--fresh", action="store_true", help="forget what earlier builds showed")
    parser.add_argument("command", nargs=REMAINDER, metavar="COMMAND", help="the build, such as: make -B")
    options = parser.parse_args(arguments)
    words = options.command[1:] if options.command[:1] == ["--"] else options.command
    if not words or not words[0]:
        parser.error("give the build's command, as in: refer-ls learn -- make -B")
    if os.name != "posix":
        _say("a build can be watched only on a POSIX system; describe it in refer.toml instead")
        return 2
    from refer_engine.learning.watching import watch

    folder = os.getcwd()
    if not options.fresh:
        earlier_build(_marked_root(folder) or folder)  # Better to refuse now than after a long build.
    with tempfile.TemporaryDirectory(prefix="refer-ls-learn-", ignore_cleanup_errors=True) as scratch:
        try:
            build = watch(words, scratch)
        except OSError as error:
            _say(f"{error.filename or words[0]}: {error.strerror}")
            return 127 if isinstance(error, FileNotFoundError) else 126
        if build.was_interrupted:
            _say(f"the build was interrupted, so {FILE_NAME} is as it was")
        else:
            root = _root(folder, [call.folder for call in build.refers])
            tree = SourceTree(root, list_files(root, _DEPTH, Files(), _MOST_ENTRIES), build.start_ns)
            build_files = BuildFiles(words, folder, tree)
            if build.refers:
                try:
                    earlier = LearnedBuild(root, ()) if options.fresh else earlier_build(root)
                    _finish(root, learn(build, tree, build_files, earlier), build.status)
                except InputError as error:
                    _say(str(error))
                    return build.status or 1
            else:
                _say("no run of refer on a document was seen, so nothing was learned. Possible reasons:")
                _list(reasons(words, build.status, folder, build_files))
    return _end_as(build.status)


def _say(message: str) -> None:
    complain("refer-ls learn", message)


def _list(lines: list[str]) -> None:
    more = len(lines) - _MOST_SHOWN
    for line in lines[:_MOST_SHOWN] + ([f"and {more} more"] if more > 0 else []):
        print(f"  {line}", file=sys.stderr)


def _marked_root(folder: str) -> str | None:
    marked = Workspace().project.root_of(folder)
    learned = (os.path.dirname(path) for path in learned_files(folder, Files()))
    return marked or next(learned, None)


def _root(folder: str, run_folders: list[str]) -> str:
    """That of the command's folder; or of refer's, after `make -C project` from outside any."""
    if root := _marked_root(folder):
        return root
    lasting = [each for each in run_folders if os.path.isdir(each)]
    if not lasting:
        return folder
    common = os.path.commonpath(lasting)
    is_above = os.path.commonpath([common, folder]) == folder and folder not in (
        os.sep,
        os.path.expanduser("~"),
    )
    return _marked_root(common) or (folder if is_above else common)


def _finish(root: str, learned: LearnedNow, status: int) -> None:
    if learned.runs:
        save(root, learned)
        kept = f", and kept {len(learned.kept)} from earlier builds" if learned.kept else ""
        _say(f"noted {_runs(len(learned.runs))} of refer in {shown(os.path.join(root, FILE_NAME))}{kept}")
        _list([_described(run) for run in learned.runs])
    for doubt in dict.fromkeys(doubt for run in learned.runs for doubt in run.doubts):
        _say(f"not learned: {doubt}")
    if any(run.program == UNKNOWN for run in learned.runs):
        _say("not learned: which refer this is; if it is not GNU's, set 'dialect' in refer.toml")
    if learned.untraced:
        _say(f"not learned: {_runs(learned.untraced)} of refer on text that is in no file of the project")
    if status and learned.runs:
        _say("the build failed, so there may be more to learn once it works")


def _runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count} runs"


def _described(run: LearnedRun) -> str:
    """As a pipeline, with paths from the root."""
    steps = [name for name, is_run in (("preconv", run.preconv), ("soelim", run.soelim)) if is_run]
    words = ["refer", *run.options, *(word for path in run.databases for word in ("-p", path))]
    default = f"REFER={run.default_database} " if run.default_database else ""
    return f"{' '.join(run.documents)}: {' | '.join([*steps, default + shlex.join(words)])}"


def _end_as(status: int) -> int:
    """Die of the signal that ended the build, which is how a shell or make above knows to stop too."""
    if status < 0:
        sys.stderr.flush()
        with suppress(OSError):  # SIGKILL has no handler to reset.
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
    return status if status >= 0 else 128 - status
