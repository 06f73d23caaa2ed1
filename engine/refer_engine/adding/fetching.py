"""Asking the DOI resolver what a DOI names. Nothing else in the project uses the network."""

import http.client
import json
import os
import ssl
import time
import urllib.error
import urllib.request
from urllib.parse import quote, urlsplit

from refer_engine import __version__
from refer_engine.adding.works import Work, works_in
from refer_engine.text.source import InputError, Source

DEFAULT_RESOLVER = "https://doi.org/"
CSL_JSON = "application/vnd.citationstyles.csl+json"
SECONDS = 15.0
# A paper with thousands of authors and references takes a few MiB.
MOST_BYTES = 16 * 2**20
# Crossref allows about 10 requests a second.
_INTERVAL = 0.125
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_BY_HAND = "export the reference from its publisher's page, and add that file"


class ResolverUnavailableError(InputError):
    """The next DOI would fare no better."""


def address_of(doi: str) -> str:
    base = os.environ.get("REFER_DOI_RESOLVER") or DEFAULT_RESOLVER
    try:
        parts = urlsplit(base)
        is_sound = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound:
        raise ResolverUnavailableError("REFER_DOI_RESOLVER", "must be an http:// or https:// address")
    return f"{base.rstrip('/')}/{quote(doi, errors='surrogateescape')}"


class DoiResolver:
    """`seconds` is how long a reply may take."""

    def __init__(self, seconds: float = SECONDS) -> None:
        self._seconds = seconds
        self._next_request = 0.0

    def fetch(self, doi: str) -> Work:
        """Raises InputError, with the DOI in place of a path."""
        address = address_of(doi)
        host = urlsplit(address).hostname
        time.sleep(max(self._next_request - time.monotonic(), 0))
        try:
            return _work(doi, self._reply(doi, address))
        except urllib.error.HTTPError as error:
            with error:
                raise _refusal(doi, error) from None
        except (OSError, http.client.HTTPException, ValueError) as error:
            reason = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(reason, TimeoutError):
                cause = f"timed out: {host} did not answer within {self._seconds:g} seconds"
                raise ResolverUnavailableError(doi, cause) from None
            if isinstance(reason, http.client.HTTPException | ConnectionResetError):
                raise InputError(doi, "the reply was cut short, or was not HTTP") from None
            if not isinstance(reason, OSError):
                raise InputError(doi, "the resolver redirects to an address that cannot be used") from None
            detail = reason.strerror or str(reason)
            advice = "" if isinstance(reason, ssl.SSLError) else "; is the network up?"
            raise ResolverUnavailableError(doi, f"cannot reach {host} ({detail}){advice}") from None
        finally:
            self._next_request = time.monotonic() + _INTERVAL

    def _reply(self, doi: str, address: str) -> bytes:
        deadline = time.monotonic() + self._seconds
        headers = {"Accept": CSL_JSON, "User-Agent": f"refer-ls/{__version__}"}
        request = urllib.request.Request(address, headers=headers)
        with _opener(address).open(request, timeout=self._seconds) as reply:
            body = bytearray()
            while len(body) + (reply.length or 0) <= MOST_BYTES:
                if time.monotonic() > deadline:
                    raise TimeoutError
                if chunk := reply.read1(2**16):
                    body += chunk
                elif reply.length:
                    raise http.client.IncompleteRead(b"")
                else:
                    return bytes(body)
        raise InputError(doi, f"the reply is too large: more than {MOST_BYTES >> 20} MiB")


def _opener(address: str) -> urllib.request.OpenerDirector:
    """One that speaks only HTTP, whatever a redirection names."""
    opener = urllib.request.OpenerDirector()
    is_local = urlsplit(address).hostname in _LOOPBACK
    for handler in (
        urllib.request.ProxyHandler({} if is_local else None),
        urllib.request.HTTPHandler(),
        urllib.request.HTTPSHandler(),
        urllib.request.UnknownHandler(),
        urllib.request.HTTPRedirectHandler(),
        urllib.request.HTTPDefaultErrorHandler(),
        urllib.request.HTTPErrorProcessor(),
    ):
        opener.add_handler(handler)
    return opener


def _refusal(doi: str, error: urllib.error.HTTPError) -> InputError:
    if error.code == 404:
        return InputError(doi, "not found: the resolver knows no such DOI (404)")
    if error.code == 429:
        wait = error.headers.get("Retry-After", "")
        when = f"in {wait} seconds" if wait.isdigit() and len(wait) < 7 else "later"
        return ResolverUnavailableError(doi, f"too many requests (429); try again {when}")
    if error.code == 406:
        return InputError(doi, f"its registry does not offer CSL-JSON (406); {_BY_HAND}")
    if 300 <= error.code < 400:
        return InputError(doi, "the resolver redirects without end, or to an address that cannot be used")
    name = http.client.responses.get(error.code, "an error")
    return InputError(doi, f"the resolver answered {error.code} ({name})")


def _work(doi: str, body: bytes) -> Work:
    text = body.decode("utf-8-sig", "replace").strip()
    if text in ("", "[]", "{}", "null"):
        raise InputError(doi, f"the reply is empty; {_BY_HAND}")
    if text.startswith("<"):
        raise InputError(doi, f"the reply is a web page, not JSON; {_BY_HAND}")
    try:
        value = json.loads(text, strict=False)
    except (ValueError, RecursionError):
        raise InputError(doi, "the reply is not JSON") from None
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, dict) and isinstance(value.get("message"), dict):
        value = value["message"]
    # An error in JSON may have a title too, but nothing else of a work.
    if isinstance(value, dict) and not value.keys().isdisjoint(("DOI", "author", "editor", "issued")):
        value["DOI"] = value.get("DOI") or doi
        works, _ = works_in(Source(doi, json.dumps([value])))
        if works and (works[0].item.people or "title" in works[0].item.texts):
            return works[0]
    raise InputError(doi, "the reply is JSON, but names no title or author")
