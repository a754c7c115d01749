"""The outcome for people."""

from pathlib import Path

from twin.report.run import Run


def write_report(run: Run, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
