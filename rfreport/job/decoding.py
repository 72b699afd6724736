"""Text files as editors and spreadsheets save them."""

import codecs
import re

from rfreport.job.values.text import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has its accents one or two at a time; longer runs are Cyrillic, Greek or East Asian words.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xd4][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}")
_SAVE_AGAIN = 'Save it as UTF-8 (in Excel: "CSV UTF-8").'


class UndecodableError(UnreadableError):
    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def decode(data: bytes, *, any_code_page: bool = False) -> str:
    """The text, with Unix line ends. `any_code_page` is for files in which only the ASCII matters."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise UndecodableError(f"The text is damaged or cut short. {_SAVE_AGAIN}") from None
        text = _from_code_page(data, any_code_page)
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text:
        raise UndecodableError(f"This is not a text file. {_SAVE_AGAIN}")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r\r\r" not in text else text.replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) // 4 or min(even, odd) > len(start) // 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _from_code_page(data: bytes, any_code_page: bool) -> str:
    if _UTF8_LETTER.search(data) and not _OTHER_SCRIPT.search(_UTF8_LETTER.sub(b"", data)):
        text = data.decode("utf-8", errors="replace")
        if any_code_page:
            return text
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        raise UndecodableError(
            f"A character on this line is damaged, or in another encoding. Retype it. {_SAVE_AGAIN}", line
        )
    if not any_code_page and (foreign := _OTHER_SCRIPT.search(data)):
        line = data.count(b"\n", 0, foreign.start()) + 1
        raise UndecodableError(f"The file does not say which alphabet this line is in. {_SAVE_AGAIN}", line)
    return data.decode("cp1252", errors="replace")
