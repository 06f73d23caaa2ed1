"""New records, each with a key that finds it alone."""

import re
from collections import defaultdict
from copy import copy

from refer_engine.adding.works import Work
from refer_engine.database.summary import keys_of
from refer_engine.formats.markup.troff import from_plain, in_ascii
from refer_engine.formats.model.keys import KeyWords, readable_key
from refer_engine.formats.refer.writer import record_text
from refer_engine.search.scope import SearchScope

# Two keys can be taken for each other only if they agree this far.
_TRUNCATION = 6


class KeyGiver:
    def __init__(self, scope: SearchScope) -> None:
        self._scope = scope
        self._taken: defaultdict[str, list[str]] = defaultdict(list)
        for indexed in scope.databases:
            for key in re.findall(r"\n%[KL] +(\w+) *(?=\n|$)", "\n" + indexed.database.text):
                self._take(key)

    def keyed(self, work: Work, *, as_label: bool) -> str:
        """The text of its record, in ASCII, which suits every encoding and every refer.

        `as_label` is for neatrefer, which finds a record by %L alone.
        """
        record, fields = work.record, work.record.fields
        if record.database.origins is None:
            # What somebody wrote as a record stays as it is, with its own key if that will do.
            key = next(filter(self._is_free, keys_of(fields)), "")
            text = record.text
            if not key:
                key = self._new_key(work)
                text += f"\n%K {key}"
        else:
            key = self._new_key(work)
            texts = dict(work.item.texts)
            texts.pop("citation-key", None)
            if work.item.key and work.item.key != key:
                # Kept, but not searched: it may be the start of another record's key.
                texts.setdefault("id", from_plain(work.item.key))
            item = copy(work.item)
            item.key, item.texts = key, texts
            text = record_text(item)
        self._take(key)
        if as_label and not fields.get("L"):
            text += f"\n%L {key}"
        return in_ascii(text)

    def _take(self, key: str) -> None:
        self._taken[key.lower()[:_TRUNCATION]].append(key)

    def _is_free(self, key: str) -> bool:
        near = KeyWords(self._taken[key.lower()[:_TRUNCATION]])
        return not near.clash_with(key.lower()) and next(self._scope.exact(key), None) is None

    def _new_key(self, work: Work) -> str:
        refused: list[str] = []
        while not self._is_free(key := readable_key(work.item, refused)):
            refused.append(key)
        return key
