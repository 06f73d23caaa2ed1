"""`check --fix` never changes what GNU refer writes, except to mend an error."""

import random
import re
from pathlib import Path

import pytest

from random_documents import make_case
from samples import REFS, block, cite, paper
from support import need, run, write_files

SOUND = "%A Al Bo\n%T Tides\n%D 1990\n"


def after_fixing(files, *flags):
    write_files(files)
    run("refer-ls", "check", "--fix", *flags, ".")
    return {name: Path(name).read_text() for name in files}


@pytest.mark.parametrize("flags", [[], ["--unsafe-fixes"]])
@pytest.mark.parametrize(
    "files",
    [
        {"p.ms": cite("lesk", "$LIST$"), "refs": REFS},
        *(
            {"p.ms": paper("tides"), "refs": f"%A {name}\n%T Tides\n%D 1990\n"}
            for name in [
                "Acme,\\ Inc.",
                "Acme, Inc.",
                "WHO, World Health Organization",
                "ABC, Australian Broadcasting Corporation",
                "Lee, Ann\\ et\\ al",
                "Lee\\ et\\ al,\\ Ann",
                "Lee, Ann\nand friends",
                "Lee, Ann\n&B Papers",
                "Oslo University, Department of Physics",
                "Food and Drug Administration",
            ]
        ),
        {"p.ms": paper(commands=["short-label D.y"]) + "As Lee\n.[ \n#tides\n.] \nshows\n", "refs": SOUND},
        # Parting the records would leave the citation with neither.
        {"p.ms": paper("tides rivers"), "refs": SOUND + "%A Cy Do\n%T Rivers\n%D 1991\n"},
        # The entry would make the citation ambiguous.
        {
            "p.ms": paper("march"),
            "refs": f"{SOUND}%O March\n\n@book{{b, title={{Two}}, month=3, year=1991}}\n",
        },
    ],
)
def test_no_fix_touches(files, flags):
    assert after_fixing(files, *flags) == files


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("%A Bo, Al\n%T Tides\n%D 1990\n", SOUND),
        ("%A Al Bo\n%T Tides\n# one\n# two\n%D 1990\n", "%A Al Bo\n%T Tides\n%Z one\n%Z two\n%D 1990\n"),
        (
            "%A Al Bo\n%T Tides\n# one\nof\n# two\n%D 1990\n",
            "%A Al Bo\n%T Tides\nof\n%Z one\n%Z two\n%D 1990\n",
        ),
        ("%A Al Bo\n%T Tides%D 1990\n", SOUND),
        (SOUND + "%A Cy Do\n%T Rivers\n%D 1991\n", SOUND + "\n%A Cy Do\n%T Rivers\n%D 1991\n"),
    ],
)
@pytest.mark.parametrize("document", [{}, {"p.ms": paper("tides")}])
def test_a_fix_that_changes_the_page_must_be_asked_for(before, after, document):
    files = {"refs": before, **document}
    assert after_fixing(files) == files
    assert b"1 unsafe fix with --fix --unsafe-fixes" in run("refer-ls", "check", ".").stderr
    assert after_fixing(files, "--unsafe-fixes")["refs"] == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"refs": f"{SOUND}\n{SOUND}", "p.ms": paper("tides")}, {"refs": SOUND}),
        ({"refs": f"{SOUND}\n{SOUND}"}, {"refs": SOUND}),
        ({"refs": f"{SOUND}%D 1990\n", "p.ms": paper("tides")}, {"refs": SOUND}),
        ({"refs": REFS, "p.ms": paper("Lesk78\npascal71")}, {"p.ms": paper("Lesk78\n.]\n.[\npascal71")}),
        ({"refs": REFS, "p.ms": paper() + "Text.\n.[ zzz .]\n"}, {"p.ms": paper("zzz")}),
        (
            {"refs": REFS, "p.ms": block("database refs") + ".so one.ms\n", "one.ms": cite("godel")},
            {"one.ms": cite("formal unentscheidbare 1931")},
        ),
    ],
)
def test_a_safe_fix_is_counted_and_applied(before, after):
    write_files(before)
    assert run("refer-ls", "check", ".").stderr == b"refer-ls check: 1 safe fix with --fix\n"
    assert after_fixing(before) == before | after


def test_a_copy_that_a_document_lists_stays():
    files = {"refs": f"{SOUND}\n{SOUND}", "p.ms": block("bibliography refs")}
    write_files(files)
    run("refer-ls", "check", "--fix", "refs")
    assert Path("refs").read_text() == files["refs"]


def test_a_fix_that_rests_on_a_guessed_database_is_unsafe():
    files = {"refs": REFS, "p.ms": cite("Lesk78\npascal71")}
    assert after_fixing(files) == files
    assert after_fixing(files, "--unsafe-fixes")["p.ms"] == cite("Lesk78\n.]\n.[\npascal71")


def test_a_fix_for_an_error_does_not_carry_another_along():
    refs = f"{SOUND}\n%A Cy Do\n%T Rivers\n%D 1991\n\n%A Cy Do\n%T Rivers\n%D 1991\n"
    files = {
        "refs": refs,
        "p.ms": paper("tides", commands=["acumulate"]),
        "all.ms": block("bibliography refs"),
    }
    assert after_fixing(files) == files | {"p.ms": paper("tides", commands=["accumulate"])}


FAULTS = [
    "%A Bo, Al", "%A Al Bo and Cy Do", "%E Acme,\\ Inc.", "# note\n# more", "%V 7\n%V 7", "%V 7%N 2",
    "&B Papers", "%T Run Together\n%D 1888\n%T Again\n%D 1889",
    "\n@book{x, author={Ed Fo}, title={Quux}, year=1777}\n",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(4))
def test_gnu_refer_writes_and_says_the_same_afterwards(seed, work):
    """Random documents that GNU refer builds without a word, with faults spliced into their databases."""
    gnu, rng, fixed = need("refer", "groff"), random.Random(seed), 0
    projects = {}
    while len(projects) < 12:
        folder = work / f"try{len(projects)}"
        (folder / ".git").mkdir(parents=True, exist_ok=True)
        arguments = make_case(rng, folder)
        lines = (folder / "db").read_text().split("\n")
        for _ in range(3):
            lines.insert(rng.randrange(len(lines)), rng.choice(FAULTS))
        (folder / "db").write_text("\n".join(lines))
        (folder / "Makefile").write_text(
            f"all:\n\trefer {' '.join(arguments)}\n" if rng.random() < 0.7 else ""
        )
        done = run(gnu, *arguments, cwd=folder)
        if not done.stderr and "-B" not in arguments:
            projects[folder] = arguments, done.stdout
    for folder, (arguments, before) in projects.items():
        fixed += b"fixed" in run("refer-ls", "check", "--fix", "--hints", ".", cwd=folder).stderr
        done = run(gnu, *arguments, cwd=folder)
        assert done.stderr == b""
        assert re.sub(rb"(?m)^\.lf .*\n", b"", done.stdout) == re.sub(rb"(?m)^\.lf .*\n", b"", before)
    assert fixed
