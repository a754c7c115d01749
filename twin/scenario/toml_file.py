"""Reading TOML, and finding the line that a key stands on."""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from twin.errors import InputError
from twin.tables import read_text

Location = tuple[str | int, ...]  # keys and list positions, from the top of the file

MAX_SETTINGS_MB = 2

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(#.*)?$")
_ASSIGNMENT = re.compile(r"\s*([\w.\"' -]+?)\s*=\s*(.*)")
_QUOTED_FILE = re.compile(r'(?<==)\s*"[^"\n]*\.\w{2,7}"')
_LONE_BACKSLASH = re.compile(r"(?<!\\)\\(?!\\|u[0-9a-fA-F]{4})")
_FIXES = (  # what a broken line looks like, and its fix
    (r"[“”„‘’]", 'use straight quotes (") in place of curly ones'),
    (r"=\s*[-+]?\d+,\d+\s*(#.*)?$", "write the number with a decimal point and no thousands mark, such as 27.5"),
    (r"=\s*(#.*)?$", "give a value after =, or remove the line"),
    (r'^[^"]*("[^"]*"[^"]*)*"[^"]*$', 'close the quote (")'),
    (r"\\", "write / in place of \\"),
    (r"=\s*[-+]?[\d.]+ +[\w%]", "write the number alone, without spaces or a unit"),
    (r"=\s*[^\s\"'\[{]", 'put text and times in quotes, such as "06:00-21:00"'),
    (r"^\s*\[", "write a section as [name], and each policy as [[policy]]"),
    (r"^[^=]*$", "write key = value, or start a comment with #"),
)


@dataclass(frozen=True)
class TomlFile:
    path: Path
    document: dict[str, Any]
    lines: dict[Location, int]

    def line_of(self, location: Location) -> int:
        """The line of this key, or else of the nearest table around it; 0 if there is none."""
        around = (location[:length] for length in range(len(location), 0, -1))
        return next((self.lines[key] for key in around if key in self.lines), 0)

    def message(self, location: Location, problem: str) -> str:
        line = self.line_of(location)
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
        return ", ".join(filter(None, (str(self.path), f"line {line}" if line else "", key))) + f": {problem}"


def toml_text(path: Path) -> str:
    return _QUOTED_FILE.sub(_keep_backslashes, read_text(path, MAX_SETTINGS_MB)).rstrip()


def read_toml(path: Path) -> TomlFile:
    text = toml_text(path)
    lines = text.split("\n")
    try:
        return TomlFile(path, tomllib.loads(text + "\n"), _key_lines(lines))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        number = min(int(place[1]), len(lines)) if place else len(lines)
        line = lines[number - 1].strip()
        raise InputError(f"{path}, line {number}: cannot read `{line[:80]}`; {_fix(line, str(error))}") from None
    except RecursionError:
        raise InputError(f"{path}: its brackets are nested too deeply; close each list and table") from None
    except ValueError:
        raise InputError(f"{path}: a number has too many digits; shorten it") from None


def _keep_backslashes(quoted: re.Match[str]) -> str:
    r"""In "maps\town.osm" the user means a Windows path, and not a tab."""
    return quoted[0].replace("\\", "\\\\") if _LONE_BACKSLASH.search(quoted[0]) else quoted[0]


def _fix(line: str, error: str) -> str:
    if re.search("overwrite|twice|Duplicate|redefine", error):
        return "it is given twice, so keep one" + ("; each policy starts with [[policy]]" if "policy" in line else "")
    if "Unclosed array" in error or "at end of document" in error:
        return "a bracket or quote here or above is not closed, or a comma is missing"
    otherwise = f"this is not valid TOML ({error.split(' (at ')[0]})"
    return next((fix for pattern, fix in _FIXES if re.search(pattern, line)), otherwise)


def _key_lines(lines: list[str]) -> dict[Location, int]:
    found: dict[Location, int] = {}
    entries: Counter[Location] = Counter()  # how many [[tables]] of each name there have been
    table: Location = ()
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            table = _table(_parts(header[2]), entries, is_entry=header[1] == "[[")
            location = table
        elif assignment := _ASSIGNMENT.match(line):
            location = (*table, *_parts(assignment[1]))
        else:
            continue
        for length in range(1, len(location) + 1):
            found.setdefault(location[:length], number)
    return found


def _table(parts: list[str], entries: Counter[Location], *, is_entry: bool) -> Location:
    table: Location = ()
    for depth, part in enumerate(parts, 1):
        table = (*table, part)
        entries[table] += is_entry and depth == len(parts)
        if entries[table]:
            table = (*table, entries[table] - 1)
    return table


def _parts(dotted: str) -> list[str]:
    return [part.strip().strip("\"'") for part in dotted.split(".")]
