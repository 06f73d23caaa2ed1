"""refer-ls build, with the real groff."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import BIN, groff_version, need, run, write_files

pytestmark = pytest.mark.usefixtures("groff")

REFS = "%A Kurt Gödel\n%T Undecidable Propositions\n%D 1931\n"
CITATION = ".[\nundecidable\n.]\n"
TABLE = ".TS\ntab(:);\nl l.\nleft:right\n.TE\n"


def text_of(pdf):
    return " ".join(run(need("pdftotext", "poppler-utils"), pdf, "-").stdout.decode().split())


def typeset(files, document=None):
    write_files(files)
    done = run("refer-ls", "build", "-Tutf8", "-o-", document or next(iter(files)))
    assert done.returncode == 0, done.stderr
    return " ".join(done.stdout.decode().split())


def test_a_chapter_builds_its_whole_book_beside_the_first_file():
    write_files(
        {
            "my book.ms": ".R1\ndatabase refs\naccumulate\n.R2\n.LP\nCafé first.\n.so text/one.ms\n",
            "text/one.ms": f'.LP\nProved.\n{CITATION}{TABLE}.EQ\nsqrt 2\n.EN\n.PS\nbox "boxed"\n.PE\n',
            "refs": REFS,
        }
    )
    done = run("refer-ls", "build", "one.ms", cwd="text")
    assert (done.returncode, done.stderr) == (0, b"refer-ls build: wrote ../my book.pdf\n")
    text = text_of("my book.pdf")
    assert all(each in text for each in ("Café first.", "Kurt Gödel", "boxed", "left"))
    assert not any(each in text for each in ("tab(:)", "sqrt", "box "))


@pytest.mark.parametrize("dialect", ["gnu", "heirloom", "plan9"])
def test_the_page_is_that_of_our_refer_and_groff(dialect):
    files = {
        "paper.ms": f".LP\nOne.\n{CITATION}{CITATION}Two.\n.[\n$LIST$\n.]\n",
        "refs": "%A Kurt Godel\n%T Undecidable Propositions\n%D 1931\n",
        "refer.toml": f'databases = ["refs"]\noptions = "-e -l"\ndialect = "{dialect}"\n',
    }
    ours = typeset(files)
    theirs = run(need("groff", "groff"), "-ms", "-Tutf8", "-P-cbou", stdin=run("refer", "paper.ms").stdout)
    assert ours == " ".join(theirs.stdout.decode().split())
    assert "Godel1931" in ours


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (".TH LS 1\n.SH NAME\nls \\- list\n", "LS(1)"),
        ('.sh 1 "Start"\n.pp\nText.\n', "1. Start"),
        ('.H 1 "Start"\n.P\nText.\n', "1. Start"),
        ('.TITLE "Mine"\n.PRINTSTYLE TYPEWRITE\n.START\n.PP\nText.\n', "MINE"),
        (".NH\nStart\n.PP\nText.\n", "1. Start"),
    ],
)
def test_the_content_gives_the_package(text, expected):
    assert expected in typeset({"paper.tr": text})


WHICH = ".if d NH ms\n.if d sh me\n.if d OWN own\n.if r draft draft=\\n[draft]\n"


@pytest.mark.parametrize(
    "build",
    [
        {"Makefile": "all: paper.pdf\n%.pdf: %.tr\n\tgroff -me -Mtmac -mown -rdraft=2 -Tpdf $< >$@\n"},
        {
            "Makefile": "M = -m e -M tmac -m own\npaper.ps: paper.out\n\tgroff $(M) -r draft=2 <$< >$@\n"
            "paper.out: paper.tr\n\trefer paper.tr | tbl >$@\n"
        },
        {"make.sh": "#!/bin/sh\ncd tmac\nrefer ../paper.tr | groff -U -me -mown -rdraft=2 >out.ps\n"},
        {
            "refer.toml": '[typeset]\nmacros = "me"\noptions = "-Mtmac -mown -rdraft=2"\n',
            "Makefile": "paper.ps:\n\tgroff -ms -rdraft=1 paper.tr >$@\n",
        },
    ],
)
def test_the_build_or_refer_toml_gives_packages_and_options(build):
    assert typeset({"paper.tr": WHICH, "tmac/own.tmac": ".de OWN\n..\n"} | build) == "me own draft=2"


@pytest.mark.parametrize("style", ["apa", "ieee", "chicago-notes-bibliography"])
def test_a_citation_style_is_applied_as_by_our_refer(style):
    config = f'databases = ["refs"]\nstyle = "{style}"\nlanguage = "de"\n'
    ours = typeset({"paper.ms": f".LP\nOne.\n{CITATION}Two.\n", "refs": REFS, "refer.toml": config})
    cited = run("refer", "paper.ms").stdout
    theirs = run(need("groff", "groff"), "-k", "-ms", "-Tutf8", "-P-cbou", stdin=cited).stdout
    assert ours == " ".join(theirs.decode().split())
    assert "Gödel" in ours


def test_a_preprocessor_that_the_build_leaves_out_is_left_out():
    files = {"paper.ms": f".LP\n{TABLE}", "Makefile": "paper.ps:\n\tgroff -ms paper.ms >$@\n"}
    assert "tab(:)" in typeset(files)
    assert "tab(:)" not in typeset(files | {"refer.toml": 'typeset.preprocessors = ["tbl"]\n'})


def test_bsd_s_makefile_names_the_preprocessors():
    makefile = "SRCS = paper\nMACROS = -ms\n{}.include <bsd.doc.mk>\n"
    assert "tab(:)" in typeset({"paper": f".LP\n{TABLE}", "Makefile": makefile.format("")})
    assert "tab(:)" not in typeset({"paper": f".LP\n{TABLE}", "Makefile": makefile.format("USE_TBL=\n")})


def test_files_that_go_to_groff_together_are_one_book_even_without_citations():
    files = {
        "two.ms": ".OWN\nsecond\n",
        "one.ms": ".OWN\nfirst\n",
        "macros": ".de OWN\n.LP\nPart:\n..\n",
        "Makefile": "book.ps: macros one.ms two.ms\n\ttbl $^ | groff -ms >$@\n",
    }
    assert typeset(files) == "Part: first Part: second"


def test_mom_gets_its_forward_references():
    write_files(
        {
            "paper.mom": ".PRINTSTYLE TYPESET\n.START\n.PP\nSee\n"
            '.PDF_LINK end "+"\n.HEADING 1 NAMED end "Finale"\n'
        }
    )
    assert run("refer-ls", "build", "paper.mom").returncode == 0
    assert text_of("paper.pdf").count("Finale") == 2


def test_latin1_letters_still_serve_in_names():
    if groff_version() >= (1, 24):
        pytest.skip("from 1.24 on, troff refuses such names")
    assert typeset({"paper.ms": ".ds été thé\n.LP\n\\*[été] café\n".encode("latin-1")}) == "thé café"


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (".ab no more\n", "troff failed: no more"),
        (".PS\nbox box box\n.PE\n", "pic failed: "),
        (".so lost.ms\n", "open 'lost.ms'"),
        (".while 1 .nr a 1\n", "troff was stopped after 1 s"),
    ],
)
def test_a_failed_build_leaves_the_last_good_file(fault, cause):
    write_files(
        {"paper.ms": f".LP\nText.\n{fault}", "paper.pdf": "good", "refer.toml": "typeset.seconds = 1\n"}
    )
    done = run("refer-ls", "build", "paper.ms")
    last = done.stderr.decode().splitlines()[-1]
    assert done.returncode == 1
    assert cause in last and last.endswith("; paper.pdf is as it was")
    assert Path("paper.pdf").read_text() == "good"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-Tutf8", "notes.txt"], "is one of the files that are typeset"),
        (["-o", "refs", "notes.txt"], "is one of the files that are typeset"),
        (["-Thtml", "notes.txt"], "invalid choice"),
        (["refs"], "is no troff document"),
        (["lost.ms"], "lost.ms: "),
        (["-o", "no/such.pdf", "notes.txt"], "cannot be written"),
    ],
)
def test_bad_requests(arguments, words):
    files = {"notes.txt": f".LP\nText.\n{CITATION}", "refs": REFS}
    write_files(files)
    done = run("refer-ls", "build", *arguments)
    assert done.returncode == 2 and words in done.stderr.decode()
    assert {name: Path(name).read_text() for name in files} == files


def test_nothing_of_the_project_is_run():
    ran = Path("ran").absolute()
    script = f"#!/bin/sh\necho $0 >>{ran}\n"
    names = ["groff", "troff", "gtroff", "pic", "gropdf", "filter", "bin/groff", "bin/troff"]
    fonts = next(Path(need("groff", "groff")).resolve().parent.parent.glob("share/groff/*/font/devpdf"))
    write_files(
        dict.fromkeys(names, script)
        | {
            "paper.ms": ".LP\nText.\n.sy ./filter\n.pso ./filter\n.open f ran\n.PS\nsh X ./filter X\n.PE\n",
            "troffrc": ".sy ./filter\n",
            "font/devpdf/DESC": (fonts / "DESC").read_text() + "postpro ./filter\nprepro ./filter\n",
            "Makefile": "paper.pdf:\n\t./filter paper.ms | pic -U | ./groff -U -ms -M. -Ffont -l -P-Ix >$@\n",
        }
    )
    for name in names:
        os.chmod(name, 0o755)
    path = os.pathsep.join([".", "", os.getcwd(), os.path.abspath("bin"), os.environ["PATH"]])
    environment = {"PATH": path, "GROFF_BIN_PATH": "bin"}
    assert run("refer-ls", "build", "paper.ms", env=environment).returncode == 0
    assert b"unsafe-request" in run("refer-ls", "check", "--groff", "--hints", ".", env=environment).stdout
    assert "Text." in text_of("paper.pdf")
    assert not ran.exists()


@pytest.mark.parametrize(
    "setting",
    [
        'options = "-U"',
        'options = "-P-Fx"',
        'options = "-l"',
        'options = "other.ms"',
        'macros = "-U"',
        'preprocessors = ["./mine"]',
        'groff = "/bin/true"',
        "seconds = 1e9",
    ],
)
def test_refer_toml_cannot_loosen_the_rules(setting):
    write_files({"refer.toml": f"[typeset]\n{setting}\n"})
    printed = run("refer-ls", "check", "refer.toml").stdout.decode()
    assert f"typeset.{setting.split()[0]}" in printed and "[bad-setting]" in printed


def test_without_groff_the_rest_is_still_checked():
    write_files({"paper.ms": ".LP\nText.\n.[\nnobody\n.]\n", "refs": REFS})
    built = run("refer-ls", "build", "paper.ms", env={"PATH": "/nowhere"})
    checked = run("refer-ls", "check", "--groff", "paper.ms", env={"PATH": "/nowhere"})
    assert built.returncode == checked.returncode == 2
    assert b"cannot find groff" in built.stderr and b"cannot find groff" in checked.stderr
    assert b"[missing-reference]" in checked.stdout


def test_it_needs_no_module_that_windows_lacks():
    hidden = "import sys; sys.modules.update(resource=None, fcntl=None, pwd=None)"
    write_files({"paper.ms": ".LP\nText.\n"})
    done = run(sys.executable, "-c", f"{hidden}; from refer_ls.main import main; main()", "build", "paper.ms")
    assert done.returncode == 0


def test_watching_follows_chapters_and_databases_and_outlives_a_failure():
    write_files({"book.ms": ".LP\n.so one.ms\n", "one.ms": f"First.\n{CITATION}", "refs": REFS})
    command = [BIN / "refer-ls", "build", "--watch", "-Tutf8", "book.ms"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as watcher:

        def after(files):
            time.sleep(0.05)
            write_files(files)
            return next(line for line in watcher.stderr if line.startswith("refer-ls build: "))

        try:
            assert "wrote" in after({})
            assert "troff failed" in after({"one.ms": ".ab\n"})
            assert "First." in Path("book.txt").read_text()
            assert "wrote" in after({"one.ms": f"Second.\n{CITATION}"})
            assert "wrote" in after({"refs": REFS.replace("Kurt", "K.")})
            assert "K. Gödel" in Path("book.txt").read_text()
        finally:
            watcher.terminate()
