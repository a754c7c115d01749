"""The page around a campaign's blocks."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader

from twin.campaign.grid import Label
from twin.files import write_text
from twin.report.page import TEMPLATES, render_page
from twin.report.what_if import error_sentence, what_if_error
from twin.scenario import Scenario

UNCALIBRATED = "The driving times are not calibrated against this city’s counts or trips."
_MOST_FAILURES = 100
_TEMPLATES = TEMPLATES.overlay(loader=FileSystemLoader(Path(__file__).parent))


def write_page(path: Path, title: str, template: str, failed: Iterable[tuple[Label, str]], **values: Any) -> None:
    failures = sorted(failed, key=lambda failure: failure[0].number)
    values |= {"failed": failures[:_MOST_FAILURES], "failed_count": len(failures)}
    write_text(path, render_page(title, _TEMPLATES.get_template(template).render(values)))


def what_if_notices(scenarios: Iterable[Scenario]) -> list[str]:
    error = next(filter(None, map(what_if_error, scenarios)), None)
    return [error_sentence(error)] if error else []


def is_uncalibrated(scenario: Scenario) -> bool:
    traffic = scenario.traffic
    return not (traffic.counts or scenario.has_own_model or (traffic.learn and (traffic.journeys or traffic.has_logs)))
