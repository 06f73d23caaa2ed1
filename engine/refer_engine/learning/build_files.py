"""The makefiles and scripts behind a run: those that the command leads to, step by step."""

import os
import re
from collections import defaultdict

from refer_engine.learning.sources import SourceTree
from refer_engine.text.files import Files
from refer_engine.text.source import InputError

# The files that each program looks for, in its order.
_DEFAULTS = {
    "make": ("GNUmakefile", "makefile", "Makefile", "BSDmakefile"),
    "gmake": ("GNUmakefile", "makefile", "Makefile"),
    "bmake": ("BSDmakefile", "makefile", "Makefile"),
    "mk": ("mkfile",),
    "just": ("justfile", "Justfile"),
    "ninja": ("build.ninja",),
    "cmake": ("CMakeLists.txt",),
    "meson": ("meson.build",),
    "npm": ("package.json",),
}
_READS_ANOTHER = re.compile(r"(?m)^[ \t]*(?:[-.s]?[ \t]*include[ \t]|source[ \t]|\.[ \t]|<)(.*)")
_TYPESETS = re.compile(r"\b(?:g?refer|REFER|g?soelim|preconv|groff|GROFF|pdfmom|pdfroff|[gb]?make|mk)\b")
_SCRIPT_ENDINGS = (".sh", ".bash", ".rc", ".py", ".pl", ".mk")
_WORD = re.compile(r"[\w./+~@-]+")
_LARGEST = 4 * 2**20


class BuildFiles:
    """`folder` is where the command was given."""

    def __init__(self, command: list[str], folder: str, tree: SourceTree) -> None:
        self._command, self._folder, self._tree = command, folder, tree
        self.files = Files()
        self._named: defaultdict[str, list[str]] = defaultdict(list)
        for path in sorted(tree.listed):
            self._named[os.path.basename(path)].append(path)
        self._found: dict[str, list[str]] = {}

    def behind(self, run_folder: str) -> list[str]:
        """Files that the build makes or that version control ignores are left out, as a clone lacks them."""
        if run_folder not in self._found:
            folders = self._folders(run_folder)
            found = self._mentioned(" ".join(self._command), [self._folder], folders)
            found += (path for word in self._command if self._is_given(path := self._joined(word)))
            for path in found:  # It grows meanwhile.
                text = re.sub(r"(?m)^\s*#.*", "", self.text(path))
                mentioned = self._mentioned(text, [os.path.dirname(path), *folders], folders)
                found += [each for each in dict.fromkeys(mentioned) if each not in found]
            kept = {source for path in found if (source := self._kept(path))}
            self._found[run_folder] = sorted(kept)
        return self._found[run_folder]

    def text(self, path: str) -> str:
        try:
            return self.files.read(path).text if os.path.getsize(path) <= _LARGEST else ""
        except (InputError, OSError):
            return ""

    def _joined(self, name: str) -> str:
        return os.path.normpath(os.path.join(self._folder, name))

    def _is_given(self, path: str) -> bool:
        """Whether a word of the command is a script or makefile, and not a document or a target."""
        words = [self._joined(word) for word in self._command]
        at = words.index(path)
        follows_option = at > 0 and self._command[at - 1] in ("-f", "--file", "--makefile")
        follows_shell = at == 1 and re.fullmatch(r"\w*sh|rc|python[\d.]*|perl", os.path.basename(words[0]))
        return os.path.isfile(path) and bool(at == 0 or follows_option or follows_shell)

    def _folders(self, run_folder: str) -> list[str]:
        """The command's, and those from the run's up to the root, where a recursive make will have been."""
        folders = [self._folder]
        while self._tree.holds(run_folder) and run_folder != os.path.dirname(run_folder):
            folders.append(run_folder)
            if run_folder == self._folder:
                break
            run_folder = os.path.dirname(run_folder)
        return list(dict.fromkeys(folders))

    def _mentioned(self, text: str, bases: list[str], folders: list[str]) -> list[str]:
        text = re.sub(r"\$[({]MAKE[)}]", "make", text)
        read = {word for line in _READS_ANOTHER.findall(text) for word in _WORD.findall(line)}
        read.update(re.findall(r"(?:make|mk)\b.*?[ \t](?:-f[ \t]*|--file=)([\w./+-]+)", text))
        found = []
        for word in dict.fromkeys([*_WORD.findall(text), *sorted(read)]):
            for folder in folders:
                defaults = (os.path.join(folder, name) for name in _DEFAULTS.get(os.path.basename(word), ()))
                found += list(filter(os.path.isfile, defaults))[:1]
            for path in self._files_named(word, bases):
                if word in read or self._is_typesetting_script(path):
                    found.append(path)
        return found

    def _files_named(self, word: str, bases: list[str]) -> list[str]:
        """A word that starts with a slash is what is left of one such as `$(TOP)/rules.mk`."""
        paths = (os.path.normpath(os.path.join(base, word.lstrip("/"))) for base in bases)
        if near := next(filter(os.path.isfile, paths), None):
            return [near]
        return self._named.get(os.path.basename(word), []) if "/" in word else []

    def _is_typesetting_script(self, path: str) -> bool:
        text = self.text(path)
        return (path.endswith(_SCRIPT_ENDINGS) or text.startswith("#!")) and bool(_TYPESETS.search(text))

    def _kept(self, path: str) -> str | None:
        """The file that a person edits: for a makefile that `configure` writes, its source."""
        tree = self._tree
        for each in (path + ".am", path + ".in", path):
            is_hidden = os.path.basename(each).startswith(".")
            is_shared = each in tree.listed or (
                is_hidden and tree.holds(each) and each.endswith(_SCRIPT_ENDINGS)
            )
            if is_shared and self.text(each) and not tree.is_written(each):
                return each
        return None
