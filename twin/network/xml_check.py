"""A first look at a user's SUMO file: SUMO's programs can crash on one that is cut short or of another kind."""

import gzip
import zlib
from collections.abc import Collection
from pathlib import Path
from xml.parsers import expat

from twin.errors import InputError


def require_xml(path: Path, roots: Collection[str] | None, kind: str) -> None:
    """Refuse a file, packed or not, that is not well-formed XML under one of the `roots`, if any are given.

    Without `roots` the file is one that ElementTree goes on to read, so its prefixes must be declared too.
    """
    parser = expat.ParserCreate(namespace_separator=None if roots else " ")

    def check_root(name: str, _: object) -> None:
        if roots and name not in roots:
            raise InputError(f"{path}: this is not {kind}: it begins with <{name}>. Name the right file.")
        parser.StartElementHandler = None

    parser.StartElementHandler = check_root
    with path.open("rb") as file:
        packed = file.read(2) == b"\x1f\x8b"
    try:
        with (gzip.open if packed else open)(path, "rb") as xml:
            parser.ParseFile(xml)
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise InputError(f"{path}, line {error.lineno}: broken XML ({problem}). Export it again, in UTF-8.") from None
    except (EOFError, LookupError, ValueError, gzip.BadGzipFile, zlib.error) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: it cannot be read ({error}). Export it again, in UTF-8.") from None
