"""From a file to its text, whatever the encoding."""

import gzip
import re
import unicodedata
import zlib
from itertools import islice
from pathlib import Path

import chardet

from twin.errors import InputError

MAX_FILE_MB = 200

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "cp1252")
# What shows an encoding: the words beyond ASCII, or the start of a text with wide characters. In the whole of a
# table, figures and English headings drown the few names, and Spanish or Italian ones pass for Czech.
_TELLING = re.compile(rb"\A.{0,9}\0.*|(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*", re.DOTALL)
_UNBREAKABLE_SPACE = re.compile("[\xa0\u202f\u3000]")
_CONTROLS = re.compile(
    "\x1b\\[[0-9;]*m"  # a terminal's colour code
    "|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ud800-\udfff\ufeff\ufffe\uffff]"
)
_FENCED = re.compile(r"\s*?```\w*(\n.*\n)```\s*", re.DOTALL)


def read_bytes(path: Path, max_mb: int | None = None) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    max_mb = max_mb or MAX_FILE_MB
    limit = max_mb * 10**6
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
        raise InputError(f"{path}: is larger than the limit of {max_mb} MB; keep only the part that you need")
    if not content.strip():
        raise InputError(f"{path}: the file is empty; save or export it again")
    return content


def read_text(path: Path, max_mb: int | None = None) -> str:
    """A file's text, with every kind of line end as a newline."""
    return decode(read_bytes(path, max_mb), path)[0]


def first_sign(path: Path) -> str:
    """The first character of a file's text, which tells XML and JSON from a table."""
    head = re.sub(rb"[\0\x80-\xff]", b"", read_bytes(path)[:1000]).decode("ascii")
    return re.sub(r"^(\s|```.*|//.*)+", "", head)[:1]


def decode(content: bytes, path: Path) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be told from its letters."""
    searched = content[:10_000] if content.isascii() else content  # searching is slow, and ASCII has no such words
    sample = b" ".join(word[0] for word in islice(_TELLING.finditer(searched), 5000))
    encoding = chardet.detect(sample, include_encodings=_ENCODINGS)["encoding"] or "utf-8"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(
            f"{path}, line {line}: the text is in an unknown or mixed encoding; "
            'check that line and save the file as UTF-8 ("CSV UTF-8" in a spreadsheet)'
        ) from None
    is_guess = not encoding.lower().startswith("utf")
    notes = [f"{path}: read as {encoding}; if letters look wrong, save the file as UTF-8"] if is_guess else []
    text = _UNBREAKABLE_SPACE.sub(" ", text).lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    fenced = _FENCED.fullmatch(text)
    return unicodedata.normalize("NFC", fenced[1] if fenced else text), notes


def clean_text(text: str) -> str:
    """One line with single spaces and no invisible characters, so that equal-looking ids are equal."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", text).split()))
