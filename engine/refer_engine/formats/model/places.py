"""A format's table of what it calls each variable, and the filling of an item by such a table."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from refer_engine.formats.model.item import Extra, Item, joined
from refer_engine.formats.model.tidying import is_housekeeping
from refer_engine.formats.model.variables import OLDER_NAMES

# Variables whose values add to each other. Of any other the first counts.
_CUMULATIVE = frozenset({"keyword", "note", "annote", "abstract", "ISBN", "ISSN"})


class Places:
    """Each row is a variable and its names, divided by spaces. The first is written, and all are read."""

    def __init__(self, format: str, rows: dict[str, str]) -> None:
        self._format = format
        self._written = {variable: names.split()[0] for variable, names in rows.items() if names}
        self._placed = lru_cache(maxsize=1024)(self._in_written_order)
        self._variables = {name: variable for variable, names in rows.items() for name in names.split()}
        self._ranks = {name: rank for rank, name in enumerate(self._variables)}

    def fill(
        self, item: Item, fields: Iterable[tuple[str, str]], to_troff: Callable[[str, str], str]
    ) -> None:
        """Put each name and text in its variable, or else among the extras.

        `to_troff` is given the variable and the text.
        """
        texts = item.texts
        givers: dict[str, tuple[str, str]] = {}
        for name, text in fields:
            variable = self._variables.get(name)
            if variable is None or (variable == "note" and is_housekeeping(text)):
                item.extras.append(Extra(self._format, name, text))
            elif value := to_troff(variable, text):
                if variable not in texts:
                    texts[variable] = value
                    givers[variable] = name, text
                elif variable in _CUMULATIVE:
                    texts[variable] = _added(texts[variable], value)
                elif value != texts[variable]:
                    spare = name, text
                    if variable in givers and self._ranks[name] < self._ranks[givers[variable][0]]:
                        texts[variable] = value
                        spare, givers[variable] = givers[variable], spare
                    item.extras.append(Extra(self._format, *spare))

    def take(self, item: Item) -> list[tuple[str, str, str]]:
        """Remove from an item the texts that have a place. Gives each one's variable, name and troff."""
        texts = item.texts
        if not texts.keys().isdisjoint(OLDER_NAMES):
            for older, variable in OLDER_NAMES.items():
                if older in texts and variable not in texts:
                    texts[variable] = texts.pop(older)
        return [(variable, name, texts.pop(variable)) for variable, name in self._placed(tuple(texts))]

    def _in_written_order(self, variables: tuple[str, ...]) -> list[tuple[str, str]]:
        return [(variable, name) for variable, name in self._written.items() if variable in variables]


def _added(text: str, more: str) -> str:
    if f", {more}, " in f", {text[-2000:]}, ":
        return text
    return joined([text, more])
