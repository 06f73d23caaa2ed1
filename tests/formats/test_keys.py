"""Keys that GNU refer can tell apart."""

import re

import pytest

from refer_engine.database.fields import parse_fields
from refer_engine.formats.model.keys import readable_key
from refer_engine.formats.refer.reader import item_of
from support import need, run, write_files

MARSH = "%A Helen Marsh\n%T A grammar of margins\n%D 2019\n"


def key_for(record, taken=()):
    return readable_key(item_of(parse_fields(record)), taken)


@pytest.mark.parametrize(
    ("record", "taken", "key"),
    [
        (MARSH, [], "marsh2019grammar"),
        (MARSH, ["Marsh2019Grammar"], "marsh2019margins"),
        (MARSH, ["marsh2019grammars"], "marsh2019margins"),
        (MARSH, ["marsh2019"], "grammar2019marsh"),
        ("%A K. van\\~G\\(:odel-O'Neil\n%T \\(:Uber S\\(:atze\n%D May 1931", [], "godeloneil1931satze"),
        ("%Q The World Council\n%T 10 rules\n%D 2016", [], "world2016rules"),
        ("%E Wei Ng\n%T Readings", [], "ng0000readings"),
        ("%T Frequent questions\n%D 2020", [], "frequent2020questions"),
        ("%A 余敏\n%T 参考\n%D 2009", ["anon2009"], "a2009anon"),
    ],
)
def test_readable_keys(record, taken, key):
    assert key_for(record, taken) == key


def test_gnu_refer_finds_each_record_by_its_key():
    keys = ["marsh2019g"]
    for _ in range(40):
        keys.append(key_for(MARSH, keys))
    write_files({"db": "\n".join(f"{MARSH}%V {number}\n%K {key}\n" for number, key in enumerate(keys))})
    done = run(need("refer", "groff"), "-p", "db", stdin="".join(f"x\n.[\n{key}\n.]\n" for key in keys))
    assert done.stderr == b""
    assert re.findall(rb"\[V (\d+)", done.stdout) == [str(number).encode() for number in range(len(keys))]


def test_convert_warns_of_just_the_keys_that_gnu_refer_finds_ambiguous(convert):
    keys = ["moss2001a", "moss2001", "li01", "li01a", "Tern:1990", "tern:x", "tides", "quill:2001"]
    entries = "".join(f"@misc{{{key}, author={{Ed Tern}}, title={{Tides}}, year=1990}}\n" for key in keys)
    done = convert("--to", "refer", "-o", "db", stdin=entries)
    warned = re.findall(r"the key (\S+) also matches", done.stderr.decode())
    gnu = need("refer", "groff")
    ambiguous = [key for key in keys if run(gnu, "-p", "db", stdin=f"x\n.[\n{key}\n.]\n").stderr]
    assert (done.returncode, warned) == (0, ambiguous)
    assert warned == ["moss2001", "Tern:1990", "tides"]
