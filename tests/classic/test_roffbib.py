import pytest

from support import need, run, write_files


@pytest.fixture
def page(samples):
    need("groff", "groff")

    def typeset(*arguments, stdin=""):
        done = run("roffbib", *arguments, stdin=stdin)
        assert (done.returncode, done.stderr) == (0, b"")
        return done.stdout.decode()

    return typeset


def words(text):
    return " ".join(text.split())


def test_every_kind_of_record(page):
    text = words(page("refs", "utf8"))
    for entry in (
        "BIBLIOGRAPHY Kernighan, B. W. and L. L. Cherry, “A System for Typesetting Mathematics”, Comm. ACM, "
        "vol. 18, no. 3, pp. 151-157, March 1975. Knuth, Donald E., The TeXbook,",
        "p. 97, 1984. Mentions a zeppelin only here.",
        "in Essays on Coastal Water, edited by Tomas Brandt and Ines Valdez,",
        "1986. Second printing.",
        "Gödel, Kurt, “Über formal",
    ):
        assert entry in text


def test_numbers_and_no_annotations(page):
    text = words(page("-x", "-rN1", "annot"))
    assert "practical" not in text and text.endswith("1962. 3. Birch, Ann, Hedges, 1949.")


def test_spacing_and_margins(page):
    assert len(page("annot").split("\n")) < len(page("-rV1", "annot").split("\n"))
    lines = [line for line in page("-rL3i", "-rO1i", "annot").split("\n") if line]
    assert all(line.startswith(" " * 10) and len(line) <= 40 for line in lines)


def test_a_heading_is_text(page):
    assert words(page("-H", '"Ö" \\fB\n.ab', stdin="%T Why?\n")) == '"Ö" \\fB .ab Why?'


def test_no_entry_is_lost_between_pages(page):
    text = page("-rN1", stdin="".join(f"%T Title{n}x\n%X Note{n}x\n \n" for n in range(100)))
    assert all(f"{n + 1}. Title{n}x. Note{n}x" in words(text) for n in range(100))


def test_pdf(page):
    write_files({"out.pdf": (done := run("roffbib", "-Tpdf", "-V", "utf8")).stdout})
    assert done.stderr == b"roffbib: unknown flag: -V\n"
    assert "Gödel, Kurt" in run(need("pdftotext", "poppler-utils"), "out.pdf", "-").stdout.decode()
    assert page("-Q", "annot").startswith("%!PS")


def test_other_macros_and_unknown_flags(page):
    write_files({"own.tmac": ".de ][\n\\\\*(TL: \\\\*([T\n..\n", "one": "%T Alone\n"})
    done = run("roffbib", "-V", "-e", "-m", "own", "one", env={"GROFF_TMAC_PATH": "."})
    assert words(done.stdout.decode()) == "roffbib: unknown flag: -V BIBLIOGRAPHY: Alone"


def test_without_groff():
    done = run("roffbib", env={"PATH": "."})
    assert done.returncode == 1 and b"install the groff package" in done.stderr


def test_untidy_fields(page):
    record = '%A Al Bo  \n%T\xa0"Quoted" title \n%V\n%P7\n%X .ab stays\n.PP\nmore\n'
    assert words(page(stdin=record)) == 'BIBLIOGRAPHY Bo, Al, "Quoted" title, p. 7. .ab stays more'
