"""From a file to its text, whatever the encoding."""

import codecs
import gzip
import re
import unicodedata
import zlib
from pathlib import Path

from twin.errors import InputError
from twin.tables.code_page import guess_code_page

MAX_FILE_MB = 200

_MARKS = (  # UTF-32 comes first, since its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = re.compile(
    "\x1b\\[[0-9;]*m"  # a terminal's colour code
    "|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ud800-\udfff\ufeff\ufffe\uffff]"
)
_FENCED = re.compile(r"\s*?```\w*(\n.*\n)```\s*", re.DOTALL)


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    limit = MAX_FILE_MB * 10**6
    try:
        with path.open("rb") as file:
            content = (gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file).read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check its name and folder") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path}: the packed file is cut off or damaged; copy it again") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); give a file that you can open") from None
    if len(content) > limit:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_MB} MB; keep only the part that you need")
    if not content.strip():
        raise InputError(f"{path}: the file is empty; save or export it again")
    return content


def read_text(path: Path) -> str:
    """A file's text, with every kind of line end as a newline."""
    return decode(read_bytes(path), path)[0]


def first_sign(path: Path) -> str:
    """The first character of a file's text, which tells XML and JSON from a table."""
    head = read_bytes(path)[:1000]
    text = head.decode(_marked_encoding(head) or "utf-8", "ignore")
    return re.sub(r"^(\s|\ufeff|```.*|//.*)+", "", text)[:1]


def decode(content: bytes, path: Path) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be told from its letters."""
    marked = _marked_encoding(content)
    notes = []
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        page = None if marked else guess_code_page(content)
        if page is None:
            line = content[: error.start].count(b"\n") + 1
            raise InputError(
                f"{path}, line {line}: the text is in an unknown or mixed encoding; "
                'check that line and save the file as UTF-8 ("CSV UTF-8" in a spreadsheet)'
            ) from None
        text = content.decode(page)
        notes.append(f"{path}: read as {page}; if letters look wrong, save the file as UTF-8")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    fenced = _FENCED.fullmatch(text)
    return unicodedata.normalize("NFC", fenced[1] if fenced else text), notes


def clean_text(text: str) -> str:
    """One line with single spaces and no invisible characters, so that equal-looking ids are equal."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", text).split()))


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII letter.
    head = content[:200]
    for halves, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if halves.count(0) > len(halves) / 2:
            return encoding
    return None
