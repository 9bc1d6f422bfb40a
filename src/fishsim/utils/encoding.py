"""Decoding of text files whose encoding is not known."""

import codecs

from fishsim.errors import InputError

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
FALLBACK_ENCODING = "cp1252"


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """Decode a file's content, and return the text, with Unix line ends, and the encoding that was used.

    The encoding is detected unless it is given. A result of `FALLBACK_ENCODING` is only a guess, so callers should tell
    the user. `name` is the file's name, for the `InputError` that is raised if decoding fails.
    """
    encoding = encoding or _detect_encoding(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"{name}: unknown encoding '{encoding}'. Try utf-8, utf-16, cp1252 or cp1251.") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not {encoding} text. Save the file as UTF-8.") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), encoding


def _detect_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark: every other byte of plain letters and digits is zero.
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return FALLBACK_ENCODING
    return "utf-8"
