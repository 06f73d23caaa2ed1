"""Which format a bibliography is in, by its content. Every run of refer asks, so this imports nothing."""

# The formats that must be translated before they can be searched. EndNote's is refer text already.
TRANSLATED = ("bibtex", "ris", "csl-json")

_HEAD = 2**16


def detect_format(text: str) -> str:
    """One of "refer", "bibtex", "ris", "csl-json" and "endnote".

    A refer record outside any entry decides for refer, since entries get pasted into databases.
    """
    head = text[:_HEAD].lstrip("\ufeff \t\n")
    if head[:1] + head[1:].lstrip()[:1] in ("[{", "[]", '{"'):
        return "csl-json"
    found, letters, depth, in_ris = "refer", "", 0, False
    for line in head.split("\n"):
        bare = line.strip()
        if _starts_bibtex(bare) and not in_ris:
            found, depth = "bibtex" if found == "refer" else found, _opened(bare)
        elif depth > 0:
            depth += _opened(bare)
        elif bare[:2] in ("TY", "ER") and bare[2:3].isspace() and bare[2:].lstrip()[:1] in ("-", "–"):
            in_ris = bare[:2] == "TY"
            found = "ris" if in_ris and found == "refer" else found
        elif not in_ris and line[:1] == "%" and line[2:3] in (" ", "\t"):
            if line[1] == "0" and not letters:
                return "endnote"
            letters += line[1] * (line[1].isupper() and line[1] not in letters)
            # One line proves little: "%A list of books" is a TeX comment.
            if len(letters) > 1 or letters == "T":
                return "refer"
    return found


def _starts_bibtex(line: str) -> bool:
    if line[:1] != "@":
        return False
    kind, bracket, _ = line[1:].replace("(", "{").partition("{")
    return bool(bracket) and kind.strip().isalpha()


def _opened(line: str) -> int:
    return line.count("{") - line.count("}")
