"""The docs' Python examples run, their links lead somewhere, and the scenario reference names every key."""

import re
from pathlib import Path

import pytest

from tests.project import write_project
from twin.scenario import settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    f"{page.name}-{number}": code
    for page in PAGES
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
}


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_python_example_runs(example, grid, tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, grid).parent)
    exec(EXAMPLES[example], {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_scenario_key_is_documented():
    text = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("scenario.md", "policies.md"))
    keys = {key for section in settings.Section.__subclasses__() for key in section.model_fields}
    assert sorted(key for key in keys if not re.search(rf"\b{key}\b", text)) == []
