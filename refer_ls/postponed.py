"""The previews of a long completion list, which are made when the editor asks for one."""

from lsprotocol import types

from refer_engine.editing.suggestion import Suggestion

# An editor may ask about an item of the list before, while the next is on its way.
_MOST_KEPT = 200


class PostponedPreviews:
    def __init__(self) -> None:
        self._suggestions: dict[int, Suggestion] = {}
        self._count = 0

    def postpone(self, item: types.CompletionItem, suggestion: Suggestion) -> None:
        self._count += 1
        item.data = self._count
        self._suggestions[self._count] = suggestion
        self._suggestions.pop(self._count - _MOST_KEPT, None)

    def suggestion_of(self, item: types.CompletionItem) -> Suggestion | None:
        return self._suggestions.get(item.data) if isinstance(item.data, int) else None
