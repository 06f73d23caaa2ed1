"""The works in a file, and whether two are the same."""

import re
from functools import cached_property

from refer_engine.database.dates import year_of
from refer_engine.database.records import Record
from refer_engine.database.summary import surnames
from refer_engine.formats.collector import ConversionProblem
from refer_engine.formats.detect import detect_format
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.item import Item
from refer_engine.formats.refer.reader import item_of
from refer_engine.formats.translation import translate
from refer_engine.search.words import folded_words
from refer_engine.text.source import Source

_DOI_IN_TEXT = re.compile(r"\b10\.\d{4,9}/\S*[^\s.,;]")


class Work:
    """A record, seen as the publication that it describes."""

    def __init__(self, record: Record) -> None:
        self.record = record

    @cached_property
    def item(self) -> Item:
        return item_of(self.record.fields)

    @cached_property
    def doi(self) -> str:
        """In lower case, which makes no difference to a DOI. People also write one in a note or address."""
        if stated := self.item.texts.get("DOI"):
            return plain_of(stated).lower()
        fields = self.record.fields
        found = _DOI_IN_TEXT.search(plain_of(" ".join([*fields.all("O"), *fields.all("U")])))
        return found[0].lower() if found else ""

    @cached_property
    def title_words(self) -> list[str]:
        return _words(self.record.fields.get("TB"))

    @cached_property
    def all_words(self) -> list[str]:
        """Without its keys and details, which change when it is added."""
        return _words(" ".join(field.value for field in self.record.fields if field.name not in "KLY"))

    @cached_property
    def description(self) -> tuple[str, str, str] | None:
        """Its title, first surname and year, without case, accents, fonts or punctuation."""
        fields = self.record.fields
        if not self.title_words:
            return None
        # The last word, as sources differ on where a particle such as "van" belongs.
        surname = [word for name in surnames(fields)[:1] for word in _words(name)][-1:]
        return "".join(self.title_words), "".join(surname), year_of(fields.get("D"))

    def is_same(self, other: "Work") -> bool:
        """Two DOIs decide. Without them, two volumes of one title are two works."""
        if self.doi and other.doi:
            return self.doi == other.doi
        if self.description is None:
            return self.all_words == other.all_words
        volumes = {_volume(self), _volume(other)} - {""}
        return self.description == other.description and len(volumes) < 2


def _words(troff: str) -> list[str]:
    return folded_words(plain_of(troff)).split()


def _volume(work: Work) -> str:
    return "".join(_words(work.record.fields.get("V")))


def works_in(source: Source) -> tuple[list[Work], list[ConversionProblem]]:
    """In any format. Raises InputError if every entry is broken."""
    database, problems = translate(source, detect_format(source.text), passing=True)
    return [Work(record) for record in database], problems
