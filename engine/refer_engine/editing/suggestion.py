"""One thing that an editor can offer to insert."""

from collections.abc import Callable
from typing import NamedTuple

from refer_engine.editing.preview import Preview
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span

MOST_SUGGESTIONS = 50


class Blank(NamedTuple):
    """A place in a template for the writer to fill in."""

    hint: str = ""


class Suggestion(NamedTuple):
    """`text` takes the place of `typed`, which ends at the cursor. `repairs` are elsewhere and go with it.

    `kind` is reference, command, field, file, value or template. A preview that takes time to make
    is left to `make_preview`, since an editor shows only one.
    """

    kind: str
    label: str
    typed: Span
    text: str | tuple[str | Blank, ...]
    detail: str = ""
    preview: Preview | None = None
    repairs: tuple[Edit, ...] = ()
    make_preview: Callable[[], Preview] | None = None

    def whole_preview(self) -> Preview | None:
        return self.make_preview() if self.make_preview else self.preview

    @property
    def is_already_typed(self) -> bool:
        """Whether accepting it would add at most a space. It would only be in the writer's way."""
        return (
            isinstance(self.text, str) and self.text.strip() == self.typed.text.strip() and not self.repairs
        )
