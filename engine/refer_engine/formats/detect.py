"""Which format a bibliography is in, by its content. Every run of refer asks, so this imports nothing."""

# The formats that must be translated before they can be searched. EndNote's is refer text already.
TRANSLATED = ("bibtex", "ris", "csl-json", "medline", "web-of-science")
FORMAT_NAMES = {
    "refer": "refer",
    "bibtex": "BibTeX",
    "ris": "RIS",
    "csl-json": "CSL-JSON",
    "endnote": "EndNote",
    "medline": "MEDLINE",
    "web-of-science": "Web of Science",
}

_HEAD = 2**16


def detect_format(text: str) -> str:
    """One of the keys of FORMAT_NAMES.

    A refer record outside any entry decides for refer, since entries get pasted into databases.
    So does a citation before the first entry, since they get pasted into documents too.
    """
    head = text[:_HEAD].lstrip("\ufeff \t\n")
    if head[:1] + head[1:].lstrip()[:1] in ("[{", "[]", '{"'):
        return "csl-json"
    has_web_of_science_start = head.startswith(("FN ", "PT "))
    first_entry = ""
    letters: set[str] = set()
    depth, in_ris = 0, False
    for line in head.split("\n"):
        bare = line.strip()
        if not first_entry and line.startswith(".["):
            return "refer"
        if _starts_bibtex(bare) and not in_ris:
            first_entry = first_entry or "bibtex"
            depth = _opened(bare)
        elif depth > 0:
            depth += _opened(bare)
        elif bare[:2] in ("TY", "ER") and bare[2:3].isspace() and bare[2:].lstrip()[:1] in ("-", "–"):
            in_ris = bare[:2] == "TY"
            if in_ris:
                first_entry = first_entry or "ris"
        elif bare.startswith(("PMID-", "OWN - ")):
            first_entry = first_entry or "medline"
        elif line.startswith("PT ") and has_web_of_science_start:
            first_entry = first_entry or "web-of-science"
        elif not in_ris and line[:1] == "%" and line[2:3] in (" ", "\t"):
            if line[1] == "0" and not letters:
                return "endnote"
            if line[1].isupper():
                letters.add(line[1])
            # One line proves little: "%A list of books" is a TeX comment.
            if len(letters) > 1 or "T" in letters:
                return "refer"
    return first_entry or "refer"


def _starts_bibtex(line: str) -> bool:
    if line[:1] != "@":
        return False
    kind, bracket, _ = line[1:].replace("(", "{").partition("{")
    return bool(bracket) and kind.strip().replace("_", "").isalpha()


def _opened(line: str) -> int:
    return line.count("{") - line.count("}")
