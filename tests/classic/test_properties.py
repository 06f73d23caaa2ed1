from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.classic.hunting import Hunter, HuntOptions
from refer_engine.classic.inverting import index_databases
from refer_engine.classic.items import FileReader, SavedFile
from refer_engine.classic.keys import default_options
from refer_engine.classic.sorting import HEIRLOOM, Order, parse_keys
from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT
from refer_engine.index_files.covered import database_files
from refer_engine.text.decoding import UNSTATED
from refer_engine.text.files import Files
from refer_engine.text.source import InputError

READER = FileReader(UNSTATED, print)

WORDS = ["knuth", "nuth", "typese", "the", "li", "1984", "27", "gödel", "толсто", "moths"]
PIECES = [
    *(f" {word} " for word in WORDS),
    "tting",
    "\n",
    "\n\n",
    "\n \n",
    "\n%A",
    "\n%X",
    "\n%%Y",
    "\n.T",
    "\n.[\n",
    "\n.]\n",
]
TEXTS = st.lists(st.sampled_from(PIECES), min_size=8, max_size=60).map("".join)
LAYOUTS = st.sampled_from([GNU_LAYOUT, ATT_LAYOUT])
DAMAGE = st.lists(
    st.tuples(st.integers(0, 4000), st.integers(0, 16), st.binary(max_size=16)), min_size=1, max_size=3
)


@settings(max_examples=150)
@given(TEXTS, LAYOUTS, st.sampled_from([1, 2, 7, 256]), st.integers(0, 1), st.data())
def test_indexed_and_direct_search_agree(text, layout, buckets, missing, data):
    Path("db").write_text(text)
    index_databases(["db"], layout, default_options(), buckets, READER)
    indexed, direct = (
        Hunter("db", layout, READER, HuntOptions(missing), direct=flag) for flag in (False, True)
    )
    for query in [*([word] for word in WORDS), data.draw(st.lists(st.sampled_from(WORDS), max_size=3))]:
        assert [hit.tag for hit in indexed.search(query)] == [hit.tag for hit in direct.search(query)]


@given(
    TEXTS,
    LAYOUTS,
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_tags_mark_the_records_in_the_saved_bytes(text, layout, encoding, newline):
    Path("db").write_bytes(text.replace("\n", newline).encode(encoding))
    file = SavedFile("db", READER)
    for offset, length, record in file.records(layout, closed=False):
        assert file.text((offset, length)) in (record, record + "\n")


@given(TEXTS, LAYOUTS, st.sampled_from([None, "AD", "T+A2", "]^\\-"]))
def test_sorting_loses_no_line(text, layout, keys):
    def lines(text):
        return sorted(line for line in text.split("\n") if line.strip() not in ("", ".[", ".]"))

    assert lines("".join(Order(keys and parse_keys(keys), HEIRLOOM, layout).sort([text]))) == lines(text)


def test_no_damage_crashes_the_index_readers(samples, tool, index):
    tool("indxbib -h7 -o idx refs more")
    index("refs", "-h7 -d idx")
    index("more", "-h7 idx")
    sound = {path: path.read_bytes() for path in sorted(Path().glob("idx.i*"))}

    @settings(max_examples=400)
    @given(st.sampled_from(list(sound)), DAMAGE, st.booleans())
    def check(victim, damage, keeps_size):
        data = bytearray(sound[victim])
        for place, length, junk in damage:
            place %= len(data) + 1
            data[place : place + (len(junk) if keeps_size else length)] = junk
        for path, content in (sound | {victim: data}).items():
            path.write_bytes(content)
        for layout in (GNU_LAYOUT, ATT_LAYOUT):
            with suppress(InputError):
                database_files("idx", layout, Files())
        with suppress(InputError):
            [hit.text for hit in Hunter("idx", GNU_LAYOUT, READER, HuntOptions(1)).search(["knuth", "berg"])]

    check()


def test_every_truncation_is_noticed_or_harmless(samples, tool, index):
    index("more shelf", "-h5 -d idx")
    expected = tool("hunt idx", "knuth\nrosa\n").stdout
    for path in Path().glob("idx.i?"):
        sound = path.read_bytes()
        for size in range(len(sound)):
            path.write_bytes(sound[:size])
            done = tool("hunt idx", "knuth\nrosa\n")
            assert done.stdout == expected if done.returncode == 0 else "idx.i" in done.stderr
        path.write_bytes(sound)
