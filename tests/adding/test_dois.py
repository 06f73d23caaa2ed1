"""The spellings of a DOI, and what becomes of each kind of reply."""

import socket

import pytest

from doi_server import DOI, ITEM
from refer_engine.adding.dois import doi_of
from refer_engine.adding.fetching import MOST_BYTES, DoiResolver, address_of
from refer_engine.text.source import InputError

ODD = "10.1002/(SICI)1097-4571(199806)49:8<693::AID-ASI4>3.0.CO;2-#"


@pytest.mark.parametrize(
    ("doi", "spellings"),
    [
        (
            "10.1145/360680.360684",
            """{} doi:{} DOI:{} https://doi.org/{} http://dx.doi.org/{} doi.org/{} info:doi/{} urn:doi:{} <{}>
            {}. (doi:{}). http://doi.acm.org/{} https://dl.acm.org/doi/abs/{}?x=1 https://doi.org/{}?via=mail
            https://doi.org/10.1145%2F360680.360684""",
        ),
        ("10.1016/S0140-6736(97)11096-0", "{} ({}) https://doi.org/10.1016/S0140-6736%2897%2911096-0"),
        (ODD, "{}"),
        (
            "10.48550/arXiv.1706.03762",
            """{} 1706.03762 1706.03762v5 arXiv:1706.03762 https://arxiv.org/abs/1706.03762v7
            arxiv.org/pdf/1706.03762.pdf https://www.arxiv.org/abs/1706.03762?context=cs""",
        ),
        ("10.48550/arXiv.hep-th/9711200", "hep-th/9711200 https://arxiv.org/pdf/hep-th/9711200v3"),
        ("10.48550/arXiv.math/0211159", "arXiv:math.DG/0211159"),
        ("", "knuth 1984 10.5 10.1145 1984.12345 https://example.org/paper refs.bib"),
    ],
)
def test_spellings(doi, spellings):
    words = [each.format(doi) for each in spellings.split()]
    assert {word: doi_of(word) for word in words} == dict.fromkeys(words, doi)


def test_spellings_with_spaces():
    assert doi_of(f" DOI {DOI}") == doi_of(f"doi: {DOI}") == DOI
    assert doi_of("arXiv:1706.03762v7 [cs.CL]") == "10.48550/arXiv.1706.03762"
    assert doi_of(f"see {DOI}") == ""


def test_the_default_address(monkeypatch):
    monkeypatch.delenv("REFER_DOI_RESOLVER")
    assert address_of("10.1/a#b?c") == "https://doi.org/10.1/a%23b%3Fc"


@pytest.mark.parametrize("base", ["file:///tmp", "127.0.0.1", "http://127.0.0.1:port"])
def test_the_resolver_must_be_a_web_address(base, monkeypatch):
    monkeypatch.setenv("REFER_DOI_RESOLVER", base)
    with pytest.raises(InputError, match="REFER_DOI_RESOLVER: must be"):
        address_of(DOI)


def test_an_odd_doi_arrives_whole_and_is_kept_if_the_reply_lacks_it(resolver):
    resolver.answers[ODD.lower()] = ITEM | {"DOI": None, "URL": None}
    assert DoiResolver().fetch(ODD).doi == ODD.lower()
    assert resolver.asked == [ODD]


@pytest.mark.parametrize(
    ("status", "body", "headers", "message"),
    [
        (404, b"", {}, "knows no such DOI"),
        (429, b"", {"Retry_After": 30}, r"too many requests \(429\); try again in 30 seconds"),
        (406, b"", {}, "does not offer CSL-JSON"),
        (503, b"", {}, r"answered 503 \(Service Unavailable\)"),
        (204, b"", {}, "the reply is empty"),
        (200, b"[]", {}, "the reply is empty"),
        (200, b"\n<!DOCTYPE html>", {}, "is a web page, not JSON"),
        (200, b'{"title": "A', {}, "is not JSON"),
        (200, b'{"title": "Not found", "status": 404}', {}, "names no title or author"),
        (200, b'{"DOI": 5, "author": [], "title": {}}', {}, "names no title or author"),
        (200, b"{", {"Content_Length": 100}, "cut short"),
        (200, b"{", {"Content_Length": MOST_BYTES + 1}, "too large"),
        (200, b" " * (MOST_BYTES + 1), {"Content_Length": None}, "too large"),
        (302, b"", {"Location": f"/{DOI}"}, "redirects without end"),
        (302, b"", {"Location": "file:///nowhere"}, "an address that cannot be used"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_reply_gets_a_message(resolver, status, body, headers, message):
    resolver.answers[DOI] = lambda handler: handler.reply(status, body, **headers)
    with pytest.raises(InputError, match=f"{DOI}: .*{message}"):
        DoiResolver().fetch(DOI)


def test_no_answer(resolver):
    resolver.is_open.clear()
    with pytest.raises(InputError, match="timed out"):
        DoiResolver(seconds=0.2).fetch(DOI)


def test_no_network(monkeypatch):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setenv("REFER_DOI_RESOLVER", f"http://127.0.0.1:{unheard.getsockname()[1]}")
        with pytest.raises(InputError, match=r"cannot reach 127.0.0.1 \(Connection refused\)"):
            DoiResolver().fetch(DOI)
