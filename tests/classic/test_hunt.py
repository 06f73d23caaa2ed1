import os
import shutil
import time
from pathlib import Path

import pytest

from support import write_files

pytestmark = pytest.mark.usefixtures("samples")


@pytest.fixture
def titles(tool):
    def search(query, flags=""):
        done = tool(f"hunt {flags} idx", query + "\n")
        assert done.returncode == 0, done.stderr
        return [line[3:] for line in done.stdout.splitlines() if line.startswith("%T")]

    return search


@pytest.mark.parametrize("inv", ["-h1", "-h1 -d", "-h997"])
@pytest.mark.parametrize("query", ["nuth", "Knuth", "zeppelin", "the", "27", "knuth sethi"])
def test_only_whole_keys_match(index, titles, inv, query):
    index("refs", f"{inv} idx")
    assert titles("texbook") == ["The TeXbook"]
    assert titles(query) == []


@pytest.mark.parametrize(
    ("flags", "query", "title"),
    [
        ("-i A", "zeppelin", "Literate Programming"),
        ("-n0", "the", "The TeXbook"),
        ("-l2", "do", "Where Do Tides Begin?"),
    ],
)
def test_keys_that_mkey_was_told_to_keep(index, titles, flags, query, title):
    index(f"{flags} refs")
    assert titles(query) == [title]


def test_the_search_goes_through_the_postings(index, titles):
    index("-k2 more")
    assert (titles("winter"), titles("orchard")) == (["Orchard Grafting Methods"], [])


def test_coordination_counts_true_keys(index, titles):
    index("refs more", "-h1 idx")
    assert titles("knuth surreal 1974 absent", "-C3") == ["Surreal Numbers"]
    assert titles("knuth absent nothing", "-C1") == titles("absent", "-C5") == []


def test_no_limit_unless_asked(index, titles):
    write_files({"many": "".join(f"%T Same {n}\n\n" for n in range(1200))})
    index("many")
    assert [len(titles("same", flags)) for flags in ("", "-F12", "-l 7", "-a", "-o s")] == [
        1200,
        12,
        7,
        1200,
        0,
    ]


def test_tags_and_frequencies(index, tool):
    index("refs more", "-h997 idx")
    assert tool("hunt -Fn -Ty -i 'knuth 1974' idx").stdout == "more:64,65\n"
    assert tool("hunt -Fn -Ty -i 1974 more").stdout == "more:64,65\n"
    assert (
        tool("hunt -p -i knuth idx").stderr
        == tool("hunt -P -i knuth idx").stderr
        == "item knuth hash 421 hfreq 3\n"
    )


def test_hits_do_not_run_together(index, tool):
    write_files({"a": "%T Same one", "b": "%T Same two\n", "c": "%T Same three\n"})
    index("a b c")
    assert tool("hunt -i same idx").stdout == "%T Same one\n\n%T Same two\n\n%T Same three\n"


def test_whole_text_files(index, tool):
    write_files({"a.txt": "Call me Ishmael.\n\nSome years ago.\n", "b.txt": "Years pass.\n"})
    index("-w a.txt b.txt")
    assert tool("hunt -Ty -i 'ishmael years' idx").stdout == "Call me Ishmael.\n\nSome years ago.\na.txt\n"


def edit(path, change, date):
    time.sleep(0.02)  # File times tick coarsely.
    Path(path).write_text(change(Path(path).read_text()))
    os.utime(path, (date, date))


@pytest.mark.parametrize("date", [time.time() + 3600, 1000], ids=["newer", "backdated"])
def test_a_changed_file_is_searched_directly(index, titles, date):
    index("more refs")
    edit("more", lambda text: text.replace("Surreal", "Quaggas"), date)
    assert titles("quaggas") == ["Quaggas Numbers"]
    assert titles("knuth") == ["Quaggas Numbers", "The TeXbook", "Literate Programming"]


@pytest.mark.parametrize("change", [lambda t: "%T Quaggas\n\n" + t, lambda t: t + "\n%T Quaggas\n"])
def test_a_stale_index_with_a_fresh_date(index, titles, change):
    index("more")
    edit("more", change, 1000)
    os.utime("idx.ib")
    assert titles("quaggas") == ["Quaggas"]


def test_appending_does_not_hide_a_change(index, titles):
    index("more")
    edit("more", lambda text: text.replace("Surreal", "Quaggas"), time.time() + 0.02)
    time.sleep(0.05)
    index("refs", "-a idx")
    assert titles("quaggas") == ["Quaggas Numbers"]


def test_g_trusts_the_index_and_warns(index, tool):
    index("more")
    edit("more", lambda text: text + "\n%T Quaggas\n", time.time() + 60)
    done = tool("hunt -g -i quaggas idx")
    assert (done.stdout, done.stderr) == ("", "Warning: index predates file 'more'\n")


@pytest.mark.parametrize("suffix", [".ia", ".ib", ".ic"])
@pytest.mark.parametrize("other", ["more", "refs more"])
def test_a_mixed_set_is_refused(index, tool, suffix, other):
    index("refs")
    index(other, "-n other")
    shutil.copyfile("other" + suffix, "idx" + suffix)
    done = tool("hunt -i knuth idx")
    assert (done.returncode, done.stdout) == (1, "")
    assert "do not belong together" in done.stderr


def test_failures(index, tool):
    assert tool("hunt").returncode == 1
    assert "nothing to search" in tool("hunt absent").stderr
    index("refs more")
    os.unlink("more")
    assert "more: No such file" in tool("hunt -i berg idx").stderr
    os.unlink("idx.ib")
    done = tool("hunt idx")
    assert (done.returncode, done.stderr) == (1, "Error: Index incomplete idx.ib\n")
