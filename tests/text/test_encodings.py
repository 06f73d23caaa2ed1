"""Files in code pages: named by a flag, a tag, refer.toml or the build, or not named at all."""

import json
import os
import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from refer_engine import api
from refer_engine.project.workspace import Workspace
from refer_engine.text.decoding import StatedEncodings, decode
from refer_engine.text.encoding_names import codec_named
from samples import block, cite, findings, marked, paper
from support import BIN, comparable, gnu_dialect, need, run, write_files

CZECH = "%A Jiří Dvořák\n%T Notes on Řípa\n%D 1990\n"
LATIN2 = CZECH.encode("latin2")
ESCAPED = b".ds [A Ji\\[u0159]\\[u00ED] Dvo\\[u0159]\\[u00E1]k\n"
# As Windows-1252 this reads Mêski, which nobody could tell from a French name.
POLISH = "%A Jan Męski\n%T Notes\n%D 1990\n".encode("latin2")


def shell(line):
    return subprocess.run(line, shell=True, capture_output=True, check=True).stdout


def page(refer, options):
    groff = need("groff", "groff")
    text = shell(f"'{refer}' p.ms | '{groff}' {options} -ms -Tutf8 -P-cbou").decode()
    return " ".join(unicodedata.normalize("NFC", text).split())


@pytest.mark.parametrize(
    "files",
    [
        {"refer.toml": 'encoding = "ISO-8859-2"'},
        {"refer.toml": 'options = "--encoding latin2"'},
        {"refs": b"# -*- coding: latin-2 -*-\n\n" + LATIN2},
        {"refs": b"# Works\r\n# -*- mode: refer; coding: iso-latin-2-dos -*-\r\n" + LATIN2},
        {"refs": b'.\\" -*- coding: latin-2 -*-\n\n' + LATIN2},
        {"refs": b"# -*- coding: latin-2 -*-\n\n" + LATIN2, "refer.toml": 'encoding = "koi8-r"'},
        {"p.ms": ('.\\" -*- coding: latin-2 -*-\n' + paper("dvořák")).encode("latin2")},
        {"refs": CZECH, "refer.toml": 'encoding = "koi8-r"'},
        {"Makefile": "p.pdf: p.ms\n\trefer p.ms | tbl | groff -Klatin2 -ms -Tpdf >$@\n"},
        {"Makefile": "%.tr: %.ms\n\trefer $< >$@\np.pdf: p.tr\n\tgroff -K latin2 -ms -Tpdf p.tr >$@\n"},
        {"Makefile": "E = latin2\np.pdf: p.ms\n\tgroff -K$(E) -R -ms -Tpdf p.ms >$@\n"},
        {"Makefile": "p.pdf: p.ms\n\trefer --encoding latin2 p.ms | groff -ms -Tpdf >$@\n"},
        {"build.sh": "#!/bin/sh\npreconv -e latin2 p.ms | refer | groff -ms\n"},
        {"build.sh": "#!/bin/sh\nrefer p.ms | preconv -elatin-2 | groff -ms\n"},
    ],
    ids=lambda files: repr(files)[:70],
)
def test_a_named_encoding_is_honoured_without_a_word(files):
    write_files({"p.ms": paper("notes"), "refs": LATIN2} | files)
    done = run("refer", "p.ms")
    assert (ESCAPED in done.stdout, done.stderr) == (True, b"")
    assert "uncertain-encoding" not in [code for code, _ in marked({}, "p.ms", "refs")]
    assert "Jiří Dvořák" in run("lkbib", "-p", "refs", "dvorak").stdout.decode()
    assert api.search("dvorak", ["refs"])[0].fields["A"] == ["Jiří Dvořák"]


def test_a_learned_build_names_it():
    need("refer", "groff")
    write_files({"p.ms": paper("notes"), "refs": POLISH})
    assert run("refer-ls", "learn", "--", "sh", "-c", "refer p.ms | groff -Klatin2 -ms -z").returncode == 0
    assert "Męski".encode() in run("lkbib", "-p", "refs", "notes").stdout
    assert b"u0119" not in run("refer", "p.ms").stdout, "refer itself does not read the learned file"


def test_a_build_speaks_only_for_the_files_that_it_reads():
    makefile = "all:\n\trefer p.ms | groff -Klatin2 -ms\n\trefer fr.ms | groff -ms\n"
    french = {"fr.ms": block("database fr") + cite("notes"), "fr": POLISH}
    write_files({"p.ms": paper("notes"), "refs": POLISH, "Makefile": makefile} | french)
    assert b"M\\[u0119]ski" in run("refer", "p.ms").stdout
    assert b"M\\[u00EA]ski" in run("refer", "fr.ms").stdout
    assert b"M\\[u00EA]ski" in run("refer", "--no-config", "p.ms").stdout


def test_refer_toml_speaks_for_a_database_kept_elsewhere(work):
    write_files({"../far": POLISH, "p.ms": cite("notes")})
    write_files({"refer.toml": 'databases = ["../far"]\nencoding = "latin2"'})
    assert b"M\\[u0119]ski" in run("refer", "work/p.ms", cwd=work.parent).stdout


def test_the_option_overrides_a_tag():
    write_files({"p.ms": paper("notes"), "refs": b"# -*- coding: koi8-r -*-\n\n" + LATIN2})
    assert ESCAPED in run("refer", "--encoding=latin2", "p.ms").stdout
    assert "Jiří Dvořák" in run("refer", "--encoding=latin2", "--utf8", "p.ms").stdout.decode()


@pytest.mark.parametrize("header", ["% Encoding: ISO8859_2\n", "% Made by JabRef.\n% Encoding: Cp1250\n"])
def test_jabref_names_it(header):
    write_files({"x.bib": f"{header}\n@book{{k, author={{Jiří Dvořák}}, title={{T}}}}\n".encode("latin2")})
    done = run("refer-ls", "convert", "--to", "refer", "--utf8", "x.bib")
    assert ("%A Jiří Dvořák\n" in done.stdout.decode(), done.stderr) == (True, b"")


COMMANDS = {
    "refer -p refs q.ms": "Dvo\\[u0159]",
    "refer --dialect heirloom --utf8 -p refs q.ms": "Dvořák",
    "refer-ls check refs": "",
    "refer-ls explain p.ms": "1 record",
    "refer-ls fmt refs": "",
    "refer-ls extract p.ms": "Dvořák",
    "refer-ls convert --to ris refs": "Dvořák",
    "ref2bib refs": "Dvo{\\v",
    "lkbib -p refs notes": "Dvořák",
    "lookbib refs": "Dvořák",
    "lookbib --dialect heirloom refs": "Dvořák",
    "sortbib refs": "Dvořák",
    "addbib -a refs": "",
    "roffbib refs": "Dvo",
    "indxbib refs": "",
    "indxbib --dialect heirloom refs": "",
    "pubindex refs": "",
    "mkey refs": "dvořák",
    "hunt -i notes refs": "Dvořák",
}


@pytest.mark.parametrize("line", COMMANDS)
def test_every_command_warns_until_it_is_told(line):
    write_files({"p.ms": paper("notes"), "q.ms": cite("notes"), "refs": LATIN2})
    words = line.split()
    if words[0] == "roffbib":
        need("refer", "groff")
    stdin = "" if words[0] == "addbib" else "notes\n"
    untold = run(*words, stdin=stdin)
    said = (untold.stdout + untold.stderr).decode(errors="replace")
    assert re.search(r"refs:1:.*likely ISO-8859-2.*\[uncertain-encoding\]", said)
    told = run(*words, "--encoding", "latin2", stdin=stdin)
    assert b"uncertain-encoding" not in told.stdout + told.stderr
    assert (told.returncode, COMMANDS[line] in told.stdout.decode()) == (0, True)


@pytest.mark.parametrize("line", ["refer", "refer-ls check refs", "sortbib refs"])
@pytest.mark.parametrize("name", ["klingon", "rot13", "utf-7"])
def test_a_name_that_is_no_encoding_is_refused(line, name):
    done = run(*line.split(), "--encoding", name)
    assert done.returncode and f"'{name}'" in done.stderr.decode()


def test_a_bad_name_in_refer_toml():
    assert marked({"refer.toml": 'encoding = "klingon"'}) == [("bad-setting", "encoding")]


@pytest.mark.parametrize(
    ("name", "codec", "likely"),
    [
        ("Jiří Dvořák", "latin2", "ISO-8859-2"),
        ("Karel Čapek", "latin2", "ISO-8859-2"),
        ("Lech Wałęsa", "latin2", "ISO-8859-2"),
        ("Paul Erdős", "latin2", "ISO-8859-2"),
        ("Miloš Dvořák", "cp1250", "Windows-1250"),
        ("Ayşe Yılmaz", "cp1254", "Windows-1254"),
        ("René Gödel", "mac-roman", "macintosh"),
        ("Лев Николаевич Толстой", "cp1251", "Windows-1251"),
        ("Лев Николаевич Толстой, Война и мир", "koi8-r", "KOI8-R"),
        ("夏目漱石、吾輩は猫である", "shift_jis", "SHIFT_JIS"),
    ],
)
def test_the_likely_encoding_is_named(name, codec, likely):
    _, message = decode("refs", f"%A {name}\n%T One\n".encode(codec)).doubt
    assert f"it is likely {likely}." in message
    assert codec_named(likely) == codec_named(codec)


@pytest.mark.parametrize(
    "text",
    [
        "Søren Møller", "Þórður Guðmundsson", "François Viète", "João Gonçalves, Nações", "¿Qué añadió?",
        "Niccolò, perché è così", "Päivi Hämäläinen", "Philosophiæ Naturalis", "Tõnu Õim", "“Gauß” – 5 m²",
        "Antonín Šmíd", "l’Œuvre, n° 3, Kodak®", "« Moïse » à 20°C ± 5µm", "Hans-Jürgen O´Neill",
        "«\xa0été\xa0»",
    ],
)  # fmt: skip
def test_western_text_is_taken_on_trust(text):
    source = decode("refs", text.encode("cp1252"))
    assert (source.text, source.doubt) == (text, None)


@pytest.mark.parametrize(
    ("record", "codec"),
    [(CZECH, "latin2"), ("%A Лев Толстой\n%T Notes\n", "koi8-r"), ("%A 老舍 茶馆\n%T Notes\n", "gb2312")],
)
@pytest.mark.parametrize("commands", [[], ["capitalize A", "abbreviate A", "label A.n.u", "sort A"]])
def test_text_of_an_unknown_encoding_comes_out_as_from_gnu_refer(record, codec, commands):
    gnu = need("refer", "groff")
    document = paper("notes", record.replace("Notes", "Inline").strip(), commands=commands)
    write_files({"refs": record.encode(codec), "p.ms": document.encode(codec)})
    ours = run("refer", "--dialect", gnu_dialect(), "p.ms").stdout
    assert comparable(ours) == comparable(run(gnu, "p.ms").stdout)


def test_the_page_is_right_whether_or_not_we_are_told():
    write_files({"refs": LATIN2, "p.ms": block("database refs") + ".PP\n" + cite("notes")})
    theirs = page(need("refer", "groff"), "-Klatin2")
    assert "Jiří Dvořák" in theirs
    assert page(BIN / "refer", "-Klatin2") == theirs
    write_files({"refer.toml": 'encoding = "latin2"'})
    assert [page(BIN / "refer", options) for options in ("-Klatin2", "-Kutf8", "")] == [theirs] * 3


@pytest.mark.parametrize("dialect", ["gnu", "heirloom"])
def test_a_document_keeps_its_bytes_and_finds_its_own_words(dialect):
    document = '.\\" -*- coding: koi8-r -*-\nВойна\n.[\nтолстой\n.]\n'.encode("koi8-r")
    write_files({"refs": "%A Лев Толстой\n%T Gödel\n", "p.ms": document})
    output = run("refer", "--dialect", dialect, "--utf8", "-p", "refs", "p.ms").stdout.decode("koi8-r")
    assert "Война" in output and ".ds [A Лев Толстой\n.ds [T G\\[u00F6]del\n" in output


@pytest.mark.parametrize(
    "head",
    [
        '.\\" -*- coding: latin-2 -*-',
        "'\\\" -*- mode: troff; coding: latin-2; tab-width: 8 -*-",
        ".\\# -*- Coding : LATIN-2-unix -*-",
        "\\#-*-coding:cp1250-*-",
        '.\\" first\n.  \\" -*- nroff; coding: cyrillic-koi8 -*-',
        '.\\" -*- mode: nroff -*-\n.\\" -*- coding: greek-iso-8bit -*-',
        '.\\" -*- coding: latin-7 -*-',
        'text\n.\\" -*- coding: latin-2 -*-',
        '.\\" one\n.\\" two\n.\\" -*- coding: latin-2 -*-',
        '\\" -*- coding: latin-2 -*-',
        '.\\" coding: latin-2',
        '.\\" -*- coding: latin-2',
        '.\\" -*- encoding: latin-2 -*-',
        '.\\" -*- nroff -*- -*- coding: latin-2 -*-',
    ],
)
def test_a_tag_is_read_as_preconv_reads_it(head):
    data = head.encode() + b"\nS\xf8ren\n"
    write_files({"p.ms": data})
    done = run(need("preconv", "groff-base"), "-d", "p.ms")
    code = int(re.search(rb"S\\\[u(\w+)\]", done.stdout)[1], 16)
    # With no tag preconv guesses, and its guess is not ours to copy.
    expected = "ø" if re.search(rb"no (en)?coding tag", done.stderr) else chr(code)
    assert decode("p.ms", data).text.endswith(f"S{expected}ren\n")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"# -*- coding: latin-2 -*-\n" + CZECH.encode(), "says latin-2, but the file is UTF-8"),
        (b"# -*- coding: utf-8 -*-\n" + POLISH, "said to be UTF-8 but is not"),
        (b"# -*- coding: klingon -*-\n" + POLISH, "'klingon' is no encoding"),
        (b"# -*- coding: latin-2 -*-\n" + "%A Miloš Dvořák\n%T x\n".encode("cp1250"), "likely Windows-1250"),
    ],
)
def test_a_tag_that_the_text_belies_is_reported(content, said):
    (finding,) = [each for each in findings({"refs": content}) if each.code == "uncertain-encoding"]
    assert said in finding.message


def test_utf16_without_a_mark_or_much_ascii():
    text = "%T " + "猫である" * 20
    assert decode("refs", text.encode("utf-16-le"), StatedEncodings("utf-16-le")).text == text


@pytest.mark.parametrize(("codec", "name"), [("latin2", "Dvořák"), ("shift_jis", "表示")])
@pytest.mark.parametrize("is_named", [True, False])
def test_editing_keeps_the_encoding(codec, name, is_named):
    write_files({"refs": f"%A{name}  \n%T One\n%T One\n%D 1990\n".encode(codec)})
    write_files({"refer.toml": f'encoding = "{codec}"' if is_named else ""})
    run("refer-ls", "check", "--fix", "refs")
    run("refer-ls", "fmt", "refs")
    run("addbib", "-a", "refs", stdin=f"n\n{name}\n".encode("utf-8" if is_named else codec))
    assert Path("refs").read_bytes() == f"%A {name}\n%T One\n%D 1990\n\n%A {name}\n".encode(codec)


@pytest.mark.parametrize("typed_in", ["utf-8", "latin2"])
def test_a_new_database_takes_the_encoding_of_its_project(typed_in):
    write_files({"refer.toml": 'encoding = "latin2"'})
    run("addbib", "-a", "refs", stdin="n\nDvořák\n".encode(typed_in))
    assert Path("refs").read_bytes() == "\n%A Dvořák\n".encode("latin2")


def test_add_warns_of_its_database_and_keeps_its_bytes():
    write_files({"refs": LATIN2})
    done = run("refer-ls", "add", "-p", "refs", "-", stdin="@book{k, author={Al Bo}, title={Tides}}")
    assert b"[uncertain-encoding]" in done.stderr
    assert Path("refs").read_bytes().startswith(LATIN2 + b"\n%A Al Bo\n")


def test_an_index_points_at_the_bytes_of_a_multibyte_file():
    write_files({"refs": "%A 夏目\n%T 表\n\n%A 森\n%T Second\n".encode("shift_jis")})
    write_files({"refer.toml": 'encoding = "shift_jis"'})
    run("pubindex", "refs")
    assert run("hunt", "-i", "second", "refs").stdout.decode() == "%A 森\n%T Second\n"


@pytest.mark.parametrize("line", ["sortbib refs", "refer-ls convert --to refer refs"])
def test_a_copy_in_utf8_says_so(line):
    write_files({"refs": b"# -*- coding: latin-2 -*-\n\n" + LATIN2})
    assert run(*line.split()).stdout.decode().strip() == f"# -*- coding: utf-8 -*-\n\n{CZECH}".strip()


def test_sortbib_keeps_the_bytes_of_an_unknown_encoding():
    assert run("sortbib", stdin=LATIN2 + b"\n%A Al Bo\n").stdout == b"\n%A Al Bo\n\n" + LATIN2


def test_a_workspace_follows_changes_to_what_names_the_encoding():
    write_files({"p.ms": paper("notes"), "refs": POLISH, "Makefile": "all:\n\trefer p.ms | groff -ms\n"})
    workspace = Workspace([os.getcwd()])

    def author_after(files):
        write_files(files)
        workspace.refresh()
        return workspace.book(os.path.abspath("p.ms")).cited[0].matches.records[0].fields.get("A")

    assert author_after({}) == "Jan Mêski"
    assert author_after({"Makefile": "all:\n\trefer p.ms | groff -Klatin2 -ms\n"}) == "Jan Męski"
    assert author_after({"refer.toml": 'encoding = "cp1251"'}) == "Jan Mкski"


@pytest.mark.parametrize(("text", "is_loaded"), [("Gödel", False), ("Лев Николаевич Толстой", True)])
def test_the_detector_is_loaded_only_for_text_that_needs_it(text, is_loaded):
    write_files({"refs": f"%A {text}\n%T Notes\n".encode("cp1251" if is_loaded else "cp1252")})
    script = (
        "import sys; from refer_engine import api; api.check(['refs']);"
        "print(str('charset_normalizer' in sys.modules).lower())"
    )
    assert json.loads(run(sys.executable, "-c", script).stdout) is is_loaded
