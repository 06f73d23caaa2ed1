import os
import struct
import subprocess
from pathlib import Path

import pytest

from refer_engine.index_files.lesk import lesk_hash
from support import BIN, write_files

pytestmark = pytest.mark.usefixtures("samples")


@pytest.mark.parametrize(
    ("flags", "text", "keys"),
    [
        ("", "Gödel Go\u0308del ТОЛСТОЙ last", "gödel gödel толсто last"),
        ("", "20th 3com 1066 2100 19845", "20th 1066"),
        ("", "between betweenness", "betwee"),
        ("-l7", "typesetting system", "typese"),
        ("-l1", "%A J. Li x", "li x"),
        ("", "%T kept\n.Y gone\n.I dotted\n%%Xgone\ngone", "kept dotted"),
        ("-w", "%T one\n%X gone\n\nplain text\n", "one plain text"),
        ("-i ''", "%X shown", "shown"),
        ("-c absent", "the end", "the end"),
        ("", "of " * 400 + "tail", "tail"),
        ("", "word " * 150, " ".join(["word"] * 100)),
    ],
)
def test_keys(tool, flags, text, keys):
    assert tool(f"mkey -s {flags}", text).stdout == keys + "\n"


def test_a_line_of_spaces_divides_records_only_in_the_gnu_dialect(tool):
    assert tool("mkey", "one\n \ntwo\n").stdout == ":0,6\tone\n:6,4\ttwo\n"
    assert tool("mkey --dialect heirloom", "one\n \ntwo\n").stdout == ":0,10\tone two\n"


def test_missing_files(tool):
    done = tool("mkey absent")
    assert (done.returncode, done.stderr) == (1, "Error: No file absent\n")
    write_files({"list": "absent\r\nmore\r\n"})
    done = tool("mkey -f list refs")
    assert (done.returncode, done.stderr, done.stdout) == (0, "Can't read absent\n", tool("mkey more").stdout)
    assert "absent: No such file" in tool("mkey -f absent").stderr


def test_hash():
    values = {"a": 97, "aho": 1164238, "1984": 8933096, "knuth": 1315947700, "kernig": 831225383}
    assert {key: lesk_hash(key.encode()) for key in values} == values
    assert lesk_hash(b"\xc3") == 256 - 0xC3


def files_of(base):
    return [Path(base + suffix).read_bytes() for suffix in (".ia", ".ib", ".ic")]


def test_the_layout_is_heirlooms(tool):
    tool("inv -h31 -p -iu shelf.keys idx")
    assert files_of("idx") == files_of("prebuilt")
    assert not os.path.exists("shelf.keys")


def test_an_empty_first_bucket_and_the_keys_file(tool):
    tool("inv -d -h2 idx", "x:0,5\ta\n")
    assert files_of("idx") == [
        struct.pack("=2i2q2i", 2, 1, 0, 8, 0, 0),
        struct.pack("=3q", -1, 0, -1),
        b"x:0,5;0,2\n",
    ]
    assert Path("idx.id").read_text() == "a\n"
    tool("inv -n idx", "x:0,5\ta\n")
    assert not os.path.exists("idx.id")


@pytest.mark.parametrize("flags", ["", "-d"])
def test_appending_equals_indexing_together(index, flags):
    index("refs more", f"-h31 {flags} both")
    index("refs", f"-h31 {flags} idx")
    assert index("more", f"{flags} idx").stderr == "Changing hash value to old 31\n"
    assert files_of("idx") == files_of("both")


def test_parallel_appends_all_arrive(tool):
    write_files({f"k{n}": f"f{n}\tword\n" for n in range(6)})
    for process in [subprocess.Popen([BIN / "inv", "-i", f"k{n}"]) for n in range(6)]:
        assert process.wait() == 0
    assert sorted(tool("hunt -a -Fn -Ty -i word Index").stdout.split()) == [f"f{n}" for n in range(6)]


def test_a_line_without_a_tab_leaves_the_index(tool):
    before = files_of("prebuilt")
    done = tool("inv -n prebuilt", "a\tkey\nno tab\n")
    assert done.returncode == 1 and "standard input:2: no tab" in done.stderr
    assert files_of("prebuilt") == before


def test_indxbib_and_pubindex_are_mkey_and_inv(tool, index):
    index("refs more")
    tool("indxbib --dialect heirloom refs more")
    assert files_of("refs") == files_of("idx")
    index("-n1 refs", "-h31 small")
    tool("pubindex -h31 -n 1 refs")
    assert files_of("refs") == files_of("small")


def test_the_index_goes_beside_the_first_file(tool):
    write_files({"sub dir/é": "%T Quagga\n"})
    tool("indxbib --dialect heirloom 'sub dir/é' more")
    assert (
        tool("hunt -Fn -Ty 'sub dir/é'", "quagga\nberg\n").stdout
        == "sub dir/é:0,10\nsub dir/../more:129,56\n"
    )
