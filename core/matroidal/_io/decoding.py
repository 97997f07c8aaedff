"""From bytes to text, in the encodings in which people save files."""

import codecs
import re

from matroidal._base.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
WESTERN = "cp1252"
# Python offers these under the name of encodings, but no file is saved so, and some are quadratic.
_NO_ENCODINGS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape"}


def decode(data: bytes, encoding: str | None, remedy: str) -> tuple[str, bool]:
    """The text with `\\n` for every line end, and whether its code page had to be assumed.

    `remedy` tells a person what to do where the encoding cannot be told.
    """
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    known = known or _unmarked_utf16(data)
    assumed = False
    try:
        if known and codecs.lookup(known).name in _NO_ENCODINGS:
            raise LookupError(known)
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known or not _looks_western(data):
            line = data.count(b"\n", 0, error.start) + 1
            byte = f"the byte 0x{data[error.start]:02X}"
            raise InputError(f"line {line}: {byte} is not {known or 'UTF-8'}; {remedy}") from None
        text, assumed = data.decode(WESTERN), True
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}; try cp1252 or utf-16") from None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"line {line}: a NUL character, so this is not a text file")
    return text.lstrip("\ufeff").removesuffix("\x1a"), assumed


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, name in (odd, even, "utf-16-le"), (even, odd, "utf-16-be"):
        if 2 * high.count(0) > len(high) and 10 * low.count(0) < len(low):
            return name
    return None


def _looks_western(data: bytes) -> bool:
    # Other scripts make long runs of high bytes, and damaged UTF-8 still holds some of its own.
    foreign = re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data)
    return not foreign and data.decode("utf-8", "ignore").isascii()
