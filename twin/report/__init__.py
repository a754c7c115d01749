"""The outcome for people: a report for the planner, and run sheets for the drivers."""

from twin.report.document import write_report
from twin.report.run import Run

__all__ = ["Run", "write_report"]
