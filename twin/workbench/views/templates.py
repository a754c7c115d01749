"""The workbench's templates, which may use the report's."""

from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader

from twin.report.page import STATIC, TEMPLATES

HOME = Path(__file__).parents[1]
_TEMPLATES = TEMPLATES.overlay(loader=FileSystemLoader([HOME / "templates", STATIC.with_name("templates")]))


def render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)
