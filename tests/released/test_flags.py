"""Every flag of every command: a shell line, and a pattern for the effect that the flag has on its output."""

# One row to a line.
# ruff: noqa: E501

import re

import pytest

from support import need

PROGRAMS = ["refer", "ref2bib", "lkbib", "lookbib", "sortbib", "addbib", "roffbib", "indxbib", "pubindex", "mkey", "inv", "hunt"]  # fmt: skip
SUBCOMMANDS = ["check", "explain", "fmt", "convert", "extract"]


def citing(keywords):
    return f"printf 'Text.\\n.[\\n{keywords}\\n.]\\n' |"


def att_rows(dialect):
    refer = f"refer --dialect {dialect} -p refs"
    return [
        (f"{refer} -a1 paper.ms", r"\[A Quill, Ann\n.as \[A .* Ben Marsh"),
        (f"{refer} -b paper.ms", r"First\.\n"),
        (f"{refer} -BX.ZZ refs", r"\.ZZ\nAbout barnacles"),
        (f"{refer} -cA paper.ms", r"C\\s-2ORA"),
        (f"{refer} -e paper.ms", r"(?s)Second.*\.\]<.*Ann Quill"),
        (f"{refer} -f7 paper.ms", r"\[F 8"),
        (f"{refer} -kK paper.ms", r"\[F quill75"),
        (f"{refer} -l3,2 paper.ms", r"\[F Qui75a"),
        (f"{refer} -n paper.ms", r"\[A Cora Dunlin"),
        (f"{refer} -P paper.ms", r"First\\\*\(\[\.1\\\*\(\.\]\.\n"),
        (f"{refer} -sA paper.ms", r"(?s)Cora Dunlin.*Ann Quill"),
        (f"{refer} -S paper.ms", r"Quill, 1975"),
    ]


# fmt: off
REFER = [
    ("refer -p refs paper.ms", r"\.ds \[A Ann Quill and Ben Marsh"),
    ("REFER=refs refer paper.ms", r"\[A Cora Dunlin"),
    ("REFER=refs refer -n -p more paper.ms", r"\[missing-reference\]"),
    ("refer -p refs -a1 paper.ms", r"\[A Quill, Ann and Ben Marsh"),
    ("refer -p refs -b paper.ms", r"First\.\n"),
    ("refer -BX.ZZ refs", r"\.ZZ\nAbout barnacles"),
    ("refer -p refs -cA paper.ms", r"C\\s-2ORA"),
    ("printf '.R1x\\nlabel D\\n.R2\\n' | cat - paper.ms | refer -C -p refs", r"\[F 1975"),
    ("refer -p refs -e paper.ms", r"(?s)Second.*\.\]<.*Ann Quill"),
    ("refer -p refs -f7 paper.ms", r"\[F 8"),
    ("refer -p refs -iK -kK paper.ms", r"\[F quill75"),
    (f"{citing('barnacles')} refer -p refs -iY", r"\[A Ann Quill"),
    ("refer -p refs -l3,2 paper.ms", r"\[F Qui75a"),
    ("refer -p refs -P paper.ms", r"First\\\*\(\[\.1\\\*\(\.\]\.\n"),
    ("printf '.R1\\nsort\\n.R2\\n' | refer -R", r"\.R1\nsort\n"),
    ("refer -p refs -sA paper.ms", r"(?s)Cora Dunlin.*Ann Quill"),
    ("refer -p refs -S paper.ms", r"First\. \(Quill, 1975\)"),
    (f"{citing('est')} refer -p refs -t3", r"\[A Ann Quill"),
    ("refer -v", r"\Arefer \(refer-ls\) \d"),
    ("refer -p more --strict paper.ms; echo status $?", r"status 1"),
    (f"{citing('eider')} refer -p imported/utf8.ref --utf8", r"\[A Zoë"),
    ("refer -p refs --punctuation-strings paper.ms", r"First\\\*\(<\."),
    ("cd configured; refer --no-config one.ms", r"\[no-database\]"),
    ("REFER_DIALECT=utroff refer -p refs paper.ms", r'\.as \[A " & Ben'),
    *att_rows("heirloom"),
    *att_rows("plan9"),
    *att_rows("utroff"),
    ("refer --dialect utroff -p refs -dA paper.ms", r"\\\*\(\+LDunlin"),
    ("refer --dialect=utroff -p refs -i paper.ms", r"(?s)\.\]<.*Dunlin.*Quill"),
]
SEARCHING = [
    ("lkbib -p refs -p more marsh", r"(?s)Tides.*Sandbanks"),
    ("REFER=more lkbib -n -p refs sandbanks; echo status $?", r"\Astatus 1"),
    ("lkbib -p refs -i Y barnacles", r"%T Tides"),
    ("lkbib -p refs -t 3 est", r"%T Tides"),
    ("lkbib -v", r"\Alkbib \(refer-ls\) \d"),
    ("echo barnacles | lookbib -i Y refs", r"%T Tides"),
    ("echo est | lookbib -t 3 refs", r"%T Tides"),
    ("echo quill | lookbib --dialect heirloom refs", r"(?s)%T Tides.*EOT"),
    ("lookbib -v", r"\Alookbib \(refer-ls\) \d"),
    ("echo anchors | hunt --dialect heirloom lesk", r"%T Anchors"),
    ("hunt -a -i anchors lesk", r"%T Anchors"),
    ("hunt -C1 -i 'anchors absent' lesk", r"%T Anchors"),
    ("hunt -Fn -Ty -i marsh lesk", r"\Arefs:0,135\nmore:0,59\n\Z"),
    ("hunt -F1 -T1 -i marsh lesk", r"barnacles\.\n+refs:0,135\n\Z"),
    ("hunt -l 1 -Fn -Ty -i marsh lesk", r"\Arefs:0,135\n\Z"),
    ("touch -t 203701010000 refs; hunt -g -i anchors lesk", r"index predates file 'refs'"),
    ("hunt -o s -Ty -i anchors lesk", r"\Arefs:135,72\n\Z"),
    ("hunt -t s -Ty -Fn -i anchors lesk", r"\A\Z"),
    ("hunt -p -i anchors lesk", r"item anchor hash \d+ hfreq"),
    ("hunt -P -i anchors lesk", r"item anchor hash \d+ hfreq"),
]
INDEXING = [
    ("mkey --dialect plan9 more", r"\Amore:0,59\tben marsh sandba wrack comm acm 1961\n"),
    ("mkey -c common refs", r"marsh the northe"),
    ("echo more | mkey -f -", r"\Amore:0,59\t"),
    ("mkey -i AJ more", r"\tsandba wrack 1961\n"),
    ("mkey -k2 more", r"\tben marsh\n"),
    ("mkey -l6 more", r"\tsandba\n"),
    ("mkey -n0 refs", r"tides the northe"),
    ("mkey -s more", r"\Aben marsh"),
    ("mkey -w refs", r"\Arefs\t.*\n\Z"),
    ("mkey more | inv -a lesk; grep -c more lesk.ic", r"\A2\n"),
    ("mkey more | inv -n lesk; cat lesk.ic", r"\Amore:.*\n\Z"),
    ("mkey more | inv -d -p; cat Index.id", r"\Aben marsh"),
    ("mkey more | inv -h1 -v", r"7 key occurrences,  1 hashes, 1 docs"),
    ("mkey more >keys; inv -i keys; cat Index.ic keys", r"\Amore:.*\nmore:"),
    ("mkey more >keys; inv -iu keys; test -e keys || cat Index.ic", r"\Amore:"),
    ("pubindex -h1 --dialect plan9 more; hunt -p -i wrack more", r"hash 0 hfreq 1"),
    ("pubindex -n 0 more; hunt -p -i after more", r"hfreq 1"),
    ("indxbib --dialect heirloom refs; ls refs.*", r"\Arefs.ia\nrefs.ib\nrefs.ic\n"),
    ("echo more | indxbib -f - -o new; lkbib -p new wrack", r"%T Sandbanks"),
    ("indxbib -d /folder -c common -n 1 -i QR refs; tr '\\0' '\\n' <refs.i", r"/folder\ncommon\nQR\nrefs\n"),
    # The header of a GNU index is nine numbers, of which these flags set four.
    ("indxbib -h 5 -t 4 -l 2 -n 7 refs; od -An -td4 -N36 refs.i", r"\s5\s+\d+\s+\d+\s+4\s+2\s+7\s*\Z"),
    ("indxbib -o all refs; indxbib -k 1 -o few refs; cmp all.i few.i", r"differ"),
    ("indxbib -o each refs; indxbib -w -o whole refs; cmp each.i whole.i", r"differ"),
    ("indxbib -v", r"\Aindxbib \(refer-ls\) \d"),
]
DATABASES = [
    ("sortbib -sD --dialect heirloom refs more", r"(?s)1961.*1975.*1982"),
    ("sortbib -i refs more", r"(?s)Dunlin.*Sandbanks.*Quill"),
    ("printf 'Name\\t%%Q\\n' >prompts; printf 'n\\nGull\\nn\\n' | addbib -a -p prompts new; cat new", r"Name\s+Continue\? \n%Q Gull\n\Z"),
    ("printf '%%AAl Bo \\n%%T One\\n' >new; refer-ls fmt --check new; echo status $?; cat new", r"status 1\n%AAl Bo \n"),
    ("printf '%%AAl Bo \\n%%T One\\n' | refer-ls fmt -", r"\A%A Al Bo\n"),
    ("refer-ls convert --to bibtex -o new refs; cat new", r"@article\{quill75,"),
    ("refer-ls convert --to ris --output new refs; cat new", r"TI  - Anchors"),
    ("refer-ls convert --to csl-json <refs", r'"title": "Anchors"'),
    ("refer-ls convert --to refer --utf8 imported/export.ris", r"%A Jón Skúa"),
    ("ref2bib -a 1 -l 2 -o new refs; cat new", r"@article\{Qu75,"),
    ("ref2bib --key-authors 1 --key-letters 2 --output new refs; cat new", r"@article\{Qu75,"),
    ("ref2bib -k refs", r"@article\{quill75,"),
    ("ref2bib --keep-keys refs", r"@article\{quill75,"),
    ("echo Wrack >names; ref2bib --names names more", r"after \{Wrack\}"),
    ("ref2bib --no-journal-macros more", r"\{Comm\. ACM\}"),
    ("ref2bib --report new more >/dev/null; echo report; cat new", r"(?s)\Areport\n.*article"),
]
DOCUMENTS = [
    ("REFER=more refer-ls check --format text paper.ms; echo status $?", r"(?s)\Apaper.ms:4:1: error: .* \[missing-reference\]\n.*status 1"),
    (f"{citing('moss')} REFER=imported/bibtex.ref refer-ls check -; echo status $?", r"\[not-portable\]\nstatus 0"),
    (f"{citing('moss')} REFER=imported/bibtex.ref refer-ls check --strict -; echo status $?", r"status 1"),
    ("printf '.R1\\nacumulate\\n.R2\\n' >new.ms; refer-ls check --diff new.ms; cat new.ms", r"(?s)\+accumulate\n.*\nacumulate\n"),
    ("printf '.R1\\nacumulate\\n.R2\\n' >new.ms; refer-ls check --fix new.ms; cat new.ms", r"\naccumulate\n"),
    ("refer-ls explain --format text configured/one.ms", r"heirloom"),
    ("refer-ls extract -o new configured/one.ms; cat new", r"%T Anchors"),
    ("refer-ls extract --to ris --output new configured/one.ms; cat new", r"TI  - Anchors"),
    ("for to in refer bibtex csl-json; do refer-ls extract --to $to configured/one.ms; done", r'(?s)%T Anchors.*@book.*"title"'),
    ("refer-ls refer -p refs paper.ms", r"\[A Cora Dunlin"),
]
ROFFBIB = [
    ("roffbib -H Shelved --dialect gnu refs", r"Shelved"),
    ("roffbib -x refs | grep -c barnacles", r"\A0\n"),
    ("roffbib -m s refs | grep -c Anchors", r"\A1\n"),
    ("roffbib -n7 -Q refs", r"%%Page: 7 1"),
    # groff 1.23.0 complains when no page is left to print.
    ("(roffbib -o2 refs | grep -c Anchors) 2>&1 | grep -v 'invalid before first'", r"\A0\n"),
    ("roffbib -rN1 -rV1 -rL5i -rO1i refs", r"\n {10}1\. +Quill, .* of the\n\n"),
    ("roffbib -Tps refs", r"\A%!PS"),
    ("roffbib -e -h -q -s1 refs | grep -c 'unknown flag'", r"\A0\n"),
]
# fmt: on


@pytest.mark.parametrize(("line", "effect"), [*REFER, *SEARCHING, *INDEXING, *DATABASES, *DOCUMENTS])
def test_a_flag(assert_effect, line, effect):
    assert_effect(line, effect)


@pytest.mark.parametrize(("line", "effect"), ROFFBIB)
def test_a_flag_of_roffbib(shell, line, effect):
    need("refer", "groff")
    output = re.sub(r".\x08|\x1b\[\d+m", "", shell(line))
    assert re.search(effect, output), output


@pytest.mark.parametrize("command", ["refer-ls", *PROGRAMS, *(f"refer-ls {name}" for name in SUBCOMMANDS)])
def test_help_and_version(shell, command):
    output = shell(f"{command} --version && {command} --help && echo done")
    assert re.fullmatch(r"(?s)[\w -]+ \(refer-ls\) \d\S*\nusage: .*\ndone\n", output)


def test_every_program_is_a_subcommand_too(shell):
    listed = re.findall(r"(?m)^  (\S+) ", shell("refer-ls -h"))
    assert {*PROGRAMS, *SUBCOMMANDS} <= set(listed)
