import pytest

from refer_engine.language.packages import guess_package, package_named


@pytest.mark.parametrize(
    ("name", "text", "package"),
    [
        ("paper", ".TL\nA title\n.PP\nText\n", "ms"),
        ("paper.ms", ".TL\nA title\n.HEADING 1 Stray\n.PP\n", "ms"),
        ("paper.ms", ".PRINTSTYLE TYPESET\n.START\n.PP\n", "mom"),
        ("paper.mm", "", "mm"),
        ("memo", '.H 1 "Aims"\n.P\n', "mm"),
        ("paper.t", ".sh 1 Aims\n.pp\n", "me"),
        ("ls.1", ".SH NAME\n.PP\n", "man"),
        ("page", ".TH LS 1\n.SH NAME\n", "man"),
        ("table", ".NH\nData\n.TS H\nl.\n.TH N\n.TE\n", "ms"),
        ("ls.1", ".Dd today\n.Dt LS 1\n.Sh NAME\n", "mdoc"),
        ("paper", ".mso e.tmac\n", "me"),
        ("plain", ".de pp\n.sp\n..\n.pp\nText\n", None),
    ],
)
def test_the_package_is_told_from_text_and_name(name, text, package):
    assert guess_package(text, name) == package


def test_a_package_is_known_by_any_of_its_names():
    assert package_named(["pdfmark", "s"]) == "ms"
    assert package_named(["mom"]) == "mom"
    assert package_named(["www"]) is None
