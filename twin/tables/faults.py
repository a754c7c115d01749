"""The faults found in one table, and how they are told."""

import re
from collections import Counter
from typing import NamedTuple

MAX_FAULTS_PER_COLUMN = 25


class TableFault(NamedTuple):
    row: int
    heading: str  # "" if the whole row is at fault
    problem: str

    @property
    def column(self) -> str:
        return f', column "{self.heading}"' if self.heading else ""

    @property
    def reason(self) -> str:
        """The same for all faults of a kind: without the cell and the fix."""
        kind = re.sub(r'".*"|\b\d+(?= cells)', "…", self.problem.partition(";")[0]).removeprefix("… ")
        return f"{self.heading} {kind}".strip()


def fault_messages(faults: list[TableFault], source: str, row_word: str) -> list[str]:
    """In the order of the file, with the rest of a long column summed up. Row 0 is a header that the file lacks."""
    seen: Counter[str] = Counter()
    messages = []
    for fault in sorted(dict.fromkeys(faults), key=lambda fault: fault.row):
        seen[fault.column] += 1
        if seen[fault.column] <= MAX_FAULTS_PER_COLUMN:
            row = f", {row_word} {fault.row}" if fault.row else ""
            messages.append(f"{source}{row}{fault.column}: {fault.problem}")
    for column, count in seen.items():
        if count > MAX_FAULTS_PER_COLUMN:
            messages.append(f"{source}{column}: and {count - MAX_FAULTS_PER_COLUMN:,} more faults")
    return messages


def name_rows(rows: list[int], row_word: str = "row") -> str:
    """`row 4`, or `rows 4, 9, …`."""
    listed = ", ".join(map(str, rows[:5])) + (", …" if len(rows) > 5 else "")
    return f"{row_word}{'s' * (len(rows) > 1)} {listed}"
