"""Users' text in LaTeX, such that it stays text and compiles under pdfLaTeX with no package."""

import re
import unicodedata

MACROS = r"""\def\upechar#1#2#3{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname
  {#3#1}\else[U+#2]\fi\fi}\def\upelatin{\fontencoding{T1}\selectfont}"""
"""A character that the engine or the document knows is set, and any other shows as its code point."""
LONGEST = 200
"""In characters. TeX cannot measure a much longer line."""

_SIGNS = {
    **{sign: "\\" + sign for sign in "#%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{"-": "-{}", "`": r"\`{}", "'": "'{}", ",": ",{}", "$": r"{\char36}"},
    **{sign: f"$\\{unicodedata.name(sign).split()[-1].lower()}$" for sign in "αβγδεζηθικμνξπρστυφχψω"},
    **{sign: f"$\\{unicodedata.name(sign).split()[-1].title()}$" for sign in "ΓΔΘΞΠΣΦΨΩ"},
    **{"λ": r"$\lambda$", "Λ": r"$\Lambda$"},
}
_IN_T1 = "«»ÐðÞþĐđŊŋĄąĘęĮįŲų„"
"""Letters that LaTeX's default font encoding lacks."""
_DIRECT = re.compile(rf"(?![{_IN_T1}ĦħĸĿŀŉŦŧ])[\x20-\x7e\xa1-\u017e\u2013\u2014\u2018\u2019\u201c\u201d]")


def latex(text: str) -> str:
    return "".join(map(_character, _line(text)[:LONGEST])) + r"\dots{}" * is_long(text)


def is_long(text: str) -> bool:
    return len(_line(text)) > LONGEST


def needs_font(text: str) -> bool:
    return any(not (sign in _SIGNS or sign in _IN_T1 or _DIRECT.match(sign)) for sign in _line(text))


def _line(text: str) -> str:
    return "".join(filter(str.isprintable, unicodedata.normalize("NFC", " ".join(text.split()))))


def _character(sign: str) -> str:
    if sign in _SIGNS or _DIRECT.match(sign):
        return _SIGNS.get(sign, sign)
    script = sign.isalpha() and "LATIN" not in unicodedata.name(sign, "")
    return rf"\upechar{{{sign}}}{{{ord(sign):04X}}}" + ("{}" if script else r"\upelatin{}")
