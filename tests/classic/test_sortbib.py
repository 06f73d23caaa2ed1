import pytest

from support import write_files


@pytest.mark.parametrize(
    ("flags", "records"),
    [
        ("", ["%A E. Borel", "%A K. Čapek", "%A K. G\\(:odel", "%A J. Łukasiewicz", "%A A. Zygmund"]),
        (
            "",
            [
                "# comment",
                "%A Zoe Li",
                "%A al li\\0po",
                "%Q Long Society",
                "%A Ann Ng, Jr.",
                "%A Al Oz (ed.)",
            ],
        ),
        ("-sV", ["%T none", "%V 10", "%V 9"]),
        ("-sD", ["%D 1980", "%D April 1980", "%D 3 March 1981"]),
        ("-sABCDE", ["%A x\n%E Zoe Ames", "%A x\n%E Al Bell"]),
        ("-sE --dialect heirloom", ["%E Al Bell", "%E Zoe Ames"]),
        ("-sT", ["%T a b c d e f g h i\nz", "%T a b c d e f g h j\na"]),
        ("-sT --dialect heirloom", ["%T Der Berg", ".T Cat", "%T der Berg"]),
        (
            "-i",
            [
                "%A Al Ames",
                "%E Bo Bell",
                "%Q Census Office",
                "%A Di Dow\n%T Z",
                "%A Di Dow\n%A Al Ames\n%T A",
            ],
        ),
        ("-i", ["%A x\n%T t\n%B b\n%E Zoe Ames", "%A x\n%T t\n%B b\n%E Al Bell"]),
    ],
)
def test_order(tool, flags, records):
    found = tool(f"sortbib {flags}", "\n\n\n".join(reversed(records))).stdout
    assert found == "".join(f"\n{record}\n" for record in records)


def test_many_files_and_ties(tool):
    write_files({f"f{n}": f"%A Same\n%T {20 - n}  " for n in range(20)} | {"empty": ""})
    found = tool("sortbib empty " + " ".join(f"f{n}" for n in range(20))).stdout
    assert found == "".join(f"\n%A Same\n%T {20 - n}  \n" for n in range(20))


def test_an_enclosed_record_stays_whole(tool):
    first, second = ".[ (\n%A Ames\n\n%T Gap\n.]).\n", ".[\n%A Bell\n.]\n"
    assert tool("sortbib", f"{second}\n{first}").stdout == first + second


@pytest.mark.parametrize(
    ("line", "message"), [("-s T db", "without a space"), ("absent", "absent: No such file")]
)
def test_refusals(tool, line, message):
    done = tool(f"sortbib {line}")
    assert (done.returncode, done.stdout) == (1, "") and message in done.stderr
