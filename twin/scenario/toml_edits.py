"""Changing some keys of a TOML file, and leaving the rest as its author wrote it."""

from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import InlineTable

from twin.scenario.toml_file import Location, read_toml, toml_text

_LISTS_OF_TABLES = ("policy", "type")


def with_keys(path: Path, values: Mapping[Location, Any]) -> bytes:
    """The file's new content. None removes a key, and a position just beyond a list adds an entry."""
    read_toml(path)  # it words a fault better than tomlkit does
    document = tomlkit.parse(former := toml_text(path) + "\n")
    for location, value in values.items():
        if value is None:
            _remove(document, location)
        else:
            _put(document, location, value)
    text = "\n".join(_with_lost_comments(former, tomlkit.dumps(document))).rstrip() + "\n"
    return text.replace("\n", "\r\n" if b"\r\n" in path.read_bytes() else "\n").encode()


def _is_container(value: Any) -> bool:
    return isinstance(value, dict | list)


def _has(container: Any, key: str | int) -> bool:
    return key < len(container) if isinstance(key, int) else key in container


def _put(container: Any, location: Location, value: Any) -> None:
    key, *rest = location
    if not rest and _has(container, key):
        container[key] = value
        return
    if not _has(container, key) or not _is_container(container[key]):  # a plain value gives way to a table
        new = _new_container(container, key, rest[0]) if rest else value
        if isinstance(key, int) and not _has(container, key):
            container.append(new)
        else:
            container[key] = new
    if rest:
        _put(container[key], tuple(rest), value)


def _new_container(parent: Any, key: str | int, inner: str | int) -> Any:
    if isinstance(inner, int):
        return tomlkit.aot() if key in _LISTS_OF_TABLES and not isinstance(parent, InlineTable) else tomlkit.array()
    is_section = isinstance(parent, tomlkit.TOMLDocument | tomlkit.items.AoT)
    return tomlkit.table() if is_section else tomlkit.inline_table()


def _remove(container: Any, location: Location) -> None:
    """With the tables and lists that this leaves empty."""
    key, *rest = location
    if not _is_container(container) or not _has(container, key):
        return
    if rest:
        _remove(container[key], tuple(rest))
    if not rest or not container[key]:
        del container[key]


def _with_lost_comments(former: str, text: str) -> Iterator[str]:
    """A line that went, and took a comment with it, stays as a comment."""
    old, new = former.split("\n"), text.split("\n")
    for _, old_from, old_to, new_from, new_to in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for line in old[old_from:old_to]:
            if "#" in line and line[line.rindex("#") :] not in text:
                yield line if line.lstrip().startswith("#") else f"# {line}"
        yield from new[new_from:new_to]
