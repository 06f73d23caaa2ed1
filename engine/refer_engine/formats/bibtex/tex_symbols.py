"""What TeX's commands without arguments print. pylatexenc supplies all but these."""

from functools import cache

from refer_engine.formats.markup.troff import TIE

ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323",
    "c": "\u0327", "k": "\u0328", "b": "\u0331",
}  # fmt: skip
MARKS = ACCENTS | {
    "grave": "\u0300", "acute": "\u0301", "hat": "\u0302", "widehat": "\u0302", "tilde": "\u0303",
    "widetilde": "\u0303", "bar": "\u0304", "breve": "\u0306", "dot": "\u0307", "ddot": "\u0308",
    "check": "\u030c", "not": "\u0338", "vec": "\u20d7", "t": "\u0361",
}  # fmt: skip
OVERLINE = "\u0305"

_LOGOS = ("TeX", "LaTeX", "BibTeX", "XeTeX", "LuaTeX", "ConTeXt", "METAFONT")
_SPACES = (" ", "\n", "\t", "\\", ",", ";", ":", "par", "newline", "space", "quad", "addspace", "thinspace")
_UNPRINTED = ("", "-", "/", "@", "!", "relax", "protect", "xspace", "left", "right", "allowbreak", "isdot")
_SIGNS = {
    "textbackslash": "\\", "textasciicircum": "^", "textasciitilde": "~", "textbraceleft": "{",
    "textbraceright": "}", "textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_",
    "textquotesingle": "'", "textquotedbl": '"', "textperiodcentered": "·", "slash": "/", "sqrt": "√",
    "i": "ı", "j": "ȷ", "LaTeXe": "LaTeX2e", "S": "§", "P": "¶", "pounds": "£", "ldots": "…",
    # BibLaTeX's.
    "hyphen": "-", "nbhyphen": "-", "bibrangedash": "–", "adddot": ".", "addperiod": ".", "addcomma": ",",
    "addcolon": ":", "addsemicolon": ";", "addslash": "/", "addnbspace": TIE, "nobreakspace": TIE,
    # Those of Crossref's and other exporters.
    "less": "<", "greater": ">", "lt": "<", "gt": ">", "mathsemicolon": ";", "mathplus": "+",
    "textemdash": "—", "textendash": "–", "ndash": "–", "mdash": "—", "cprime": "′",
    # AASTeX's.
    "degr": "°", "arcdeg": "°", "arcmin": "′", "arcsec": "″", "micron": "μm", "sun": "⊙", "earth": "⊕",
}  # fmt: skip
# AASTeX's macros for journals, with which the Astrophysics Data System exports every entry.
_JOURNALS = {
    "aap": "Astronomy and Astrophysics",
    "aapr": "Astronomy and Astrophysics Review",
    "aaps": "Astronomy and Astrophysics Supplement Series",
    "actaa": "Acta Astronomica",
    "aj": "Astronomical Journal",
    "ao": "Applied Optics",
    "apj": "Astrophysical Journal",
    "apjl": "Astrophysical Journal Letters",
    "apjlett": "Astrophysical Journal Letters",
    "apjs": "Astrophysical Journal Supplement Series",
    "apjsupp": "Astrophysical Journal Supplement Series",
    "aplett": "Astrophysical Letters",
    "applopt": "Applied Optics",
    "apspr": "Astrophysics and Space Physics Reviews",
    "apss": "Astrophysics and Space Science",
    "araa": "Annual Review of Astronomy and Astrophysics",
    "astap": "Astronomy and Astrophysics",
    "azh": "Astronomicheskii Zhurnal",
    "baas": "Bulletin of the American Astronomical Society",
    "bac": "Bulletin of the Astronomical Institutes of Czechoslovakia",
    "bain": "Bulletin of the Astronomical Institutes of the Netherlands",
    "caa": "Chinese Astronomy and Astrophysics",
    "cjaa": "Chinese Journal of Astronomy and Astrophysics",
    "fcp": "Fundamentals of Cosmic Physics",
    "gca": "Geochimica et Cosmochimica Acta",
    "grl": "Geophysical Research Letters",
    "iaucirc": "IAU Circulars",
    "icarus": "Icarus",
    "jaavso": "Journal of the American Association of Variable Star Observers",
    "jcap": "Journal of Cosmology and Astroparticle Physics",
    "jcp": "Journal of Chemical Physics",
    "jgr": "Journal of Geophysical Research",
    "jqsrt": "Journal of Quantitative Spectroscopy and Radiative Transfer",
    "jrasc": "Journal of the Royal Astronomical Society of Canada",
    "maps": "Meteoritics and Planetary Science",
    "memras": "Memoirs of the Royal Astronomical Society",
    "memsai": "Memorie della Società Astronomica Italiana",
    "mnras": "Monthly Notices of the Royal Astronomical Society",
    "na": "New Astronomy",
    "nar": "New Astronomy Reviews",
    "nat": "Nature",
    "nphysa": "Nuclear Physics A",
    "pasa": "Publications of the Astronomical Society of Australia",
    "pasj": "Publications of the Astronomical Society of Japan",
    "pasp": "Publications of the Astronomical Society of the Pacific",
    "physrep": "Physics Reports",
    "physscr": "Physica Scripta",
    "planss": "Planetary and Space Science",
    "pra": "Physical Review A",
    "prb": "Physical Review B",
    "prc": "Physical Review C",
    "prd": "Physical Review D",
    "pre": "Physical Review E",
    "prl": "Physical Review Letters",
    "procspie": "Proceedings of the SPIE",
    "psj": "Planetary Science Journal",
    "qjras": "Quarterly Journal of the Royal Astronomical Society",
    "rmxaa": "Revista Mexicana de Astronomía y Astrofísica",
    "skytel": "Sky and Telescope",
    "solphys": "Solar Physics",
    "sovast": "Soviet Astronomy",
    "ssr": "Space Science Reviews",
    "zap": "Zeitschrift für Astrophysik",
}
_SYMBOLS = {
    **{name: name for name in (*_LOGOS, *"&%$#_{}")},
    **dict.fromkeys(_SPACES, " "),
    **dict.fromkeys(_UNPRINTED, ""),
    **_SIGNS,
    **_JOURNALS,
}


@cache
def _library_symbols() -> dict[str, str]:
    from pylatexenc.latex2text import get_default_latex_context_db

    meanings = ((m.macroname, m.simplify_repl) for m in get_default_latex_context_db().iter_macro_specs())
    # The others are templates, stand-ins such as "<cit.>", and today's date.
    return {
        name: meaning
        for name, meaning in meanings
        if isinstance(meaning, str) and (len(meaning) == 1 or meaning.replace(" ", "") == name)
    }


def symbol(name: str) -> str | None:
    return _SYMBOLS[name] if name in _SYMBOLS else _library_symbols().get(name)
