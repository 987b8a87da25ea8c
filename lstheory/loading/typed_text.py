"""Taking off what surrounds a pasted matrix: typography, comments, its name, and the call that made it."""

import re

from ..errors import LinearSystemError

NARROW_SPACES = "\u00a0\u2009\u202f"
"""Kept apart from other spaces at first, since they also group the digits of 12 500."""

_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # the full-width forms of ASCII
    | dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63", "-")
    | dict.fromkeys("\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u200a\u205f\u3000⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " ")
    | dict.fromkeys("\u2044\u2215", "/")
    | dict.fromkeys("’′", "'")
    | dict.fromkeys("·⋅∗", "*")
)
_INVISIBLE = "[\ufeff\u200b-\u200f\u202a-\u202e\u2060-\u2063]"
# Not the 5% or the #N/A of a spreadsheet, which must be refused and not dropped.
_COMMENT = re.compile(rf"(?<![\d.])(?<!\d[ {NARROW_SPACES}])%|%(?=%|[^\t]{{0,40}}[^\W\deE])|(?<!#)#(?=#*+ |[a-z]|$)")
_NO_ROW = re.compile(r"[\s,]*+|\s*+```\w*+\s*+|sep=.")  # a spreadsheet's empty row or its hint, or a code fence
_NAME = re.compile(r"\s*+(?:>>>?|Out ?\[\d+\]:|\$++)?\s*+(?:[^\W\d][\w.]*+\s*+(?::?=|:))?")
_CALL = re.compile(r"(?:\w++\.)?(?:array|asarray|matrix|Matrix)\((.*)\)", re.DOTALL)
_TYPESET = re.compile(r"\\begin\{[bp]?matrix\}(.*)\\end\{[bp]?matrix\}", re.DOTALL)
_TRANSPOSE = re.compile(r"(?<=[\])}])(?:\.?'|\.T|\^?[Tᵀ⊤])$")


def plain_text(text: str) -> str:
    """Return the text with plain signs, spaces and line ends, and without comments and blank lines."""
    # Between two digits an invisible mark stays, to be refused: it may or may not part them.
    text = re.sub(rf"(?<![\d.]){_INVISIBLE}|{_INVISIBLE}(?![\d.])", "", text.translate(_PLAIN))
    lines, depth = [], 0
    for line in re.sub(" {80,}", " ", text).splitlines():
        depth += line.strip() == "%{"
        if not depth and not _NO_ROW.fullmatch(code := _COMMENT.split(line, maxsplit=1)[0]):
            lines.append(code)
        depth -= depth > 0 and line.strip() == "%}"
    # MATLAB's dots end a line. NumPy's, for entries left out, stand among the entries or on a line of their own.
    return re.sub(r"(?<=\S) *+\t*+\.\.\.[ \t]*+(?:[A-Za-z][^\n\]]{0,200}+)?\n", " ", "\n".join(lines))


def unwrapped(text: str) -> tuple[str, bool]:
    """Return the matrix without its name, its call and its closing semicolon, and whether it is to be transposed."""
    text = text.removesuffix(" ").removesuffix("\n>>")  # MATLAB's next prompt
    if (name := _NAME.match(text)) and name[0].strip():
        text = text[name.end() :]
    if "=" in (text := re.sub(r",\s*+(?:dtype=[\w.'\"]++|shape=\([\d, ]*+\))", "", text)):
        raise LinearSystemError(
            "The text holds more than a name and its matrix. Give one matrix at a time, as in A = [0 1; -2 -3]."
        )
    if not re.search(r"[\[({]", text):
        # A comma within quotes keeps them, unless the cells are parted otherwise, so that it never parts entries.
        cell = r'[^"\s;]*+' if re.search(r'"[;\t]"', text) else r'[^"\s;,]*+'
        return re.sub(rf'(?<![^\s,;])"({cell})"(?![^\s,;])', r"\1", text), False
    text, transposed = _TRANSPOSE.subn("", text.strip().rstrip(";,. ").strip("$ "))
    text = re.sub(r"\b(?:np|numpy)\.(?:float|u?int)\d++\(([^()]*+)\)", r"\1", text)
    if call := _CALL.fullmatch(text):
        text = " ".join(call[1].split())  # in Python a line break ends no row
        if quoted := re.fullmatch(r"(['\"])(.*)\1", text):
            text = quoted[2]
    elif typeset := _TYPESET.fullmatch(text):
        body = re.sub(r"\\[dt]?frac\{([^{}]*+)\}\{([^{}]*+)\}", r"\1/\2", " ".join(typeset[1].split()))
        text = "[" + body.replace("\\\\", ";").replace("&", " , ").replace("\\times", "×") + "]"
    return text, bool(transposed)
