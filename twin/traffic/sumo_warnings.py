"""The warnings in SUMO's log that bear on the travel times."""

import re
from collections import Counter

_MOST_KINDS = 8
_PARTICULARS = re.compile(r"'[^']*'|\d[\d.:]*")
_HARMLESS = re.compile(
    "emergency (braking|stop)|deprecated|ends teleporting|public transport line|[Pp]erson|[Pp]edestrian|SUMO_HOME"
)


def sumo_warnings(log: str) -> list[str]:
    """The first of each kind, with their number. The most frequent come first."""
    firsts, counts = dict[str, str](), Counter[str]()
    for line in re.findall(r"^Warning: (.*)", log, flags=re.MULTILINE):
        if not _HARMLESS.search(line):
            kind = _PARTICULARS.sub("", line)
            firsts.setdefault(kind, line.strip())
            counts[kind] += 1
    return [
        firsts[kind] + (f" ({count - 1:,} more like it)" if count > 1 else "")
        for kind, count in counts.most_common(_MOST_KINDS)
    ]
