"""What a test can do at the keyboard of any editor. Each editor does it with its documented keys."""

import re
import time
from abc import ABC, abstractmethod
from pathlib import Path

DEADLINE = 60


class Typist(ABC):
    """Between calls the editor is ready for text. Only `pause` is a fixed time: all else waits for a sign.

    `pause` is how many seconds the writer stops before each Enter, so that whatever opens by itself can.
    """

    pause = 0.0

    def type(self, text):
        """A line feed is the Enter key."""
        first, *others = text.split("\n")
        self.type_in_line(first)
        for line in others:
            time.sleep(self.pause)
            self.press("Enter")
            self.type_in_line(line)

    def until(self, what, condition):
        deadline = time.monotonic() + DEADLINE
        while not condition():
            assert time.monotonic() < deadline, f"Never saw {what}. The screen:\n{self.screen()}"
            time.sleep(0.05)

    def see(self, text):
        self.until(repr(text), lambda: text in self.screen())

    def see_line(self, number, text):
        """Wait until the cursor is in that line of a file that shows this text."""
        self.see(text)
        self.until(f"line {number}", lambda: re.search(rf"\b(line |L|Ln ){number}\b", self.screen()))

    def saved(self, name):
        """Save the current file, which has been changed, and give its text."""
        path = Path(name)

        def written():
            return path.stat().st_mtime_ns if path.exists() and path.stat().st_size else None

        before = written()
        self.save()
        self.until(f"{name} written", lambda: written() not in (before, None))
        return path.read_text()

    def stop_at_suggestion(self, offered):  # noqa: B027
        """In an editor whose suggestions open by themselves, wait until this one is on offer."""

    def resume(self):  # noqa: B027
        """After a fix or a command, get ready for text at the place where it left the cursor."""

    @abstractmethod
    def screen(self):
        """All the text that the editor shows."""

    @abstractmethod
    def press(self, *keys):
        """Keys by their names in tmux, or for VS Code in Playwright."""

    @abstractmethod
    def type_in_line(self, text): ...

    @abstractmethod
    def open(self, name):
        """Open a file, which may be new, at its start, and wait until the server has it."""

    @abstractmethod
    def save(self): ...

    @abstractmethod
    def go_to_end_of_line(self, number): ...

    @abstractmethod
    def complete(self, inserted, offered):
        """Accept the only suggestion, which a menu would show as `offered`, and wait for its text."""

    @abstractmethod
    def choose(self, offered):
        """Accept the first of several suggestions, once the menu shows this text."""

    @abstractmethod
    def fix(self, title):
        """Take the code action at the cursor whose title begins so."""

    @abstractmethod
    def paste(self, text): ...

    @abstractmethod
    def cite(self, offered):
        """Open the list of records, and pick the first, which shows this text."""

    @abstractmethod
    def build(self): ...

    @abstractmethod
    def replace_line(self, text):
        """Type over the cursor's line."""

    @abstractmethod
    def close(self): ...
