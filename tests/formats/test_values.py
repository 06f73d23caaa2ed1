"""The quick ways through a record say what the thorough ones do."""

import random

from refer_engine.checks.conversion import losses, may_lose
from refer_engine.database.records import Database
from refer_engine.formats.refer.values import field_values, record_values
from refer_engine.text.source import Source

STARTS = ["%A ", "%T ", "%T ", "%D ", "%Y ", "%Y type = ", "%Z ", "%T", "%%T ", "% ", "%", ""]
WORDS = ["word", "Åse", "two words", " ", "\t", "\xa0", "\x1c", "%", "\\*(zz"]


def records():
    rng = random.Random(1)

    def line():
        return rng.choice(STARTS) + "".join(rng.choices(WORDS, weights=[9, 9, 9, 1, 1, 1, 1, 1, 1], k=2))

    texts = ("\n".join(line() for _ in range(rng.randint(1, 3))) for _ in range(2000))
    return Database(Source("refs", "\n\n".join(texts)))


def test_the_values_are_those_of_the_fields_in_their_order():
    for record in records():
        assert list(record_values(record).items()) == list(field_values(record.fields).items())


def test_no_loss_escapes_the_quick_test():
    cleared = 0
    for record in records():
        for repeats in (True, False):
            if not may_lose(record.text, record_values(record), repeats=repeats):
                assert list(losses(record, repeats=repeats)) == []
                cleared += 1
    assert cleared > 500
