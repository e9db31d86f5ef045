r"""A user's text in LaTeX, for the labels of figures.

The text is escaped so that it stays text, and so that it compiles under pdfLaTeX with no further package. A
label that comes from Ipe is LaTeX already. It stays so only if it is a simple formula such as ``$v_1$``,
which can neither run a command nor need one of its author's macros.
"""

import re
import unicodedata

MACROS = r"""\def\upechar#1#2#3{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname
  {#3#1}\else[U+#2]\fi\fi}\def\upelatin{\fontencoding{T1}\selectfont}"""
"""With these, a character that TeX or the document knows is set, and any other shows as its code point."""
LONGEST = 200
"""A label is cut to so many characters, since TeX cannot measure a much longer line."""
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
"""LaTeX's default font encoding lacks these letters, and T1 has them."""
_DIRECT = re.compile(rf"(?![{_IN_T1}ĦħĸĿŀŉŦŧ])[\x20-\x7e\xa1-\u017e\u2013\u2014\u2018\u2019\u201c\u201d]")
"""This matches a character that pdfLaTeX sets as it is."""

_SYMBOL = r"(?:[a-zA-Z0-9+*,()=-]|\\(?:{})(?![a-zA-Z]))".format(
    "|".join(["ell", "varepsilon", "varphi", *re.findall(r"\$\\(\w+)\$", "".join(_SIGNS.values()))])
)
_GROUP = rf" ?(?:{_SYMBOL}|\{{(?: ?{_SYMBOL})++ ?\}})"
_LETTER = rf"(?:\\(?:bar|hat|tilde|mathrm|mathbf|mathsf|mathcal)(?![a-zA-Z]))?{_GROUP}"
_FORMULA = re.compile(
    rf"\$(?:{_LETTER}(?:'++(?:_{_GROUP})?|_{_GROUP}(?:'++|\^{_GROUP})?|\^{_GROUP}(?:_{_GROUP})?)?)++ ?\$"
)


def is_simple_formula(latex: str) -> bool:
    r"""Tell whether a label is letters and digits in mathematics, with at most accents, primes and indices.

    >>> [is_simple_formula(label) for label in ("$v_{i+1}'$", r"$\bar\alpha^2$", r"$\input{x}$", "$v_$")]
    [True, True, False, False]
    """
    return len(latex) <= LONGEST and bool(_FORMULA.fullmatch(latex))


def escaped(text: str) -> str:
    """Return LaTeX that shows a text on one line."""
    return "".join(map(_character, _one_line(text)[:LONGEST])) + r"\dots{}" * is_long(text)


def is_long(text: str) -> bool:
    return len(_one_line(text)) > LONGEST


def needs_font(text: str) -> bool:
    return any(not (sign in _SIGNS or sign in _IN_T1 or _DIRECT.match(sign)) for sign in _one_line(text))


def _one_line(text: str) -> str:
    return "".join(filter(str.isprintable, unicodedata.normalize("NFC", " ".join(text.split()))))


def _character(sign: str) -> str:
    if sign in _SIGNS or _DIRECT.match(sign):
        return _SIGNS.get(sign, sign)
    script = sign.isalpha() and "LATIN" not in unicodedata.name(sign, "")
    return rf"\upechar{{{sign}}}{{{ord(sign):04X}}}" + ("{}" if script else r"\upelatin{}")
